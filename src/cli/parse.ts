import { createRequire } from "node:module";
import { cac } from "cac";
import type { CAC } from "cac";
import { didYouMean } from "../support/suggest.ts";
import { COMMANDS, GLOBAL_OPTIONS } from "./commands.ts";
import type { Command } from "./commands.ts";
import { Flags } from "./flags.ts";
import { UsageError } from "./output.ts";

export interface Invocation {
  command: Command;
  args: string[];
  flags: Flags;
}

const NAME = "vite-plugin-ucd";

/** `undefined` once the help or the version is printed. */
export function parse(argv: readonly string[]): Invocation | undefined {
  const cli = describe();
  const { options } = cli.parse(["node", NAME, ...prepare(cli, argv)], { run: false });
  if (options.help) return undefined;
  if (options.version) {
    if (cli.matchedCommand)
      throw new UsageError(`--version is that of ${NAME}. See \`${NAME} ${cli.matchedCommand.name} --help\`.`);
    console.log((createRequire(import.meta.url)(`${NAME}/package.json`) as { version: string }).version);
    return undefined;
  }
  const matched = cli.matchedCommand;
  if (!matched && argv.length === 0) return void cli.outputHelp();
  if (!matched) throw unknownCommand(cli);

  cli.args = [...cli.args, ...(options["--"] as string[])];
  try {
    matched.checkUnknownOptions();
    matched.checkOptionValue();
    matched.checkRequiredArgs();
    matched.checkUnusedArgs();
  } catch (cause) {
    const problem = (cause as Error).message.replace(/--\w+/, kebab).replace(/^./, (first) => first.toUpperCase());
    throw new UsageError(`${problem}. See \`${NAME} ${matched.name} --help\`.`, { cause });
  }
  return { command: COMMANDS[cli.commands.indexOf(matched)]!, args: [...cli.args], flags: new Flags(options) };
}

function describe(): CAC {
  const cli = cac(NAME);
  for (const [flag, description] of Object.entries(GLOBAL_OPTIONS)) cli.option(flag, description);
  for (const { usage, description, options = {} } of COMMANDS) {
    const command = cli.command(usage, description);
    for (const [flag, text] of Object.entries(options)) command.option(flag, text);
  }
  return cli.option("-v, --version", `Print the version of ${NAME}`).help(([title, ...sections]) => [
    { body: cli.matchedCommand?.description ?? title!.body },
    ...sections.filter((section) => !section.title?.startsWith("For more info")),
    {
      body: "Exit code: 0 if all went well, 1 if the work or a check failed, 2 if the command line or the config is wrong.",
    },
  ]);
}

/**
 * Works around cac, which knows no command of two words, takes a lone `-` for an option, and lets a flag without a
 * value swallow the next argument or turn it into a number.
 */
function prepare(cli: CAC, argv: readonly string[]): string[] {
  const end = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const words = argv.slice(0, end);
  const isCommand = (name: string): boolean => cli.commands.some((command) => command.isMatched(name));
  const at = words.findIndex((word, index) => isCommand(`${word} ${words[index + 1]}`));
  if (at >= 0) words.splice(at, 2, `${words[at]} ${words[at + 1]}`);
  const switches = [cli.globalCommand, ...cli.commands].flatMap(({ options }) =>
    options.filter((each) => each.isBoolean && !each.negated),
  );
  const spelt = words.map((word) => {
    const option = switches.find(({ rawName }) => rawName === word);
    return option ? `--${option.name}=true` : word;
  });
  return [
    ...spelt.filter((word) => word !== "-"),
    "--",
    ...spelt.filter((word) => word === "-"),
    ...argv.slice(end + 1),
  ];
}

function unknownCommand({ commands, args }: CAC): UsageError {
  const names = commands.map(({ name }) => name);
  const group = names.filter((name) => name.startsWith(`${args[0]} `));
  const choices = ` Choose from ${(group.length > 0 ? group : names).join(", ")}.`;
  if (args.length <= (group.length > 0 ? 1 : 0)) return new UsageError(`Name a command.${choices}`);
  const typed = args.slice(0, 2).join(" ");
  const near = didYouMean(typed, names) || (group.length === 0 && didYouMean(args[0]!, names));
  return new UsageError(`There is no command "${typed}".${near || choices}`);
}

function kebab(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
