/** A Mealy machine. It starts in state 0. Both tables are by state, then by symbol; the last symbol ends the text. */
export interface Machine {
  targets: number[][];
  outputs: number[][];
}

/** Numbers the distinct keys in their order. `firsts` has the position at which each first occurs. */
export function groupsOf(keys: readonly unknown[]): { groups: number[]; firsts: number[] } {
  const numbers = new Map<unknown, number>();
  const firsts: number[] = [];
  const groups = keys.map((key, at) => {
    if (!numbers.has(key)) numbers.set(key, firsts.push(at) - 1);
    return numbers.get(key)!;
  });
  return { groups, firsts };
}

/** The machine of all states that `step` reaches. States with one `key` are one. */
export function explore<State extends { key: unknown }>(
  start: State,
  symbolCount: number,
  step: (state: State, symbol: number) => { state: State; output: number },
): Machine {
  const states = [start];
  const numbers = new Map([[start.key, 0]]);
  const machine: Machine = { targets: [], outputs: [] };
  for (const from of states) {
    const targets: number[] = [];
    const outputs: number[] = [];
    for (let symbol = 0; symbol < symbolCount; symbol++) {
      const { state, output } = step(from, symbol);
      let target = symbol === symbolCount - 1 ? 0 : numbers.get(state.key);
      if (target === undefined) numbers.set(state.key, (target = states.push(state) - 1));
      targets.push(target);
      outputs.push(output);
    }
    machine.targets.push(targets);
    machine.outputs.push(outputs);
  }
  return machine;
}

const keyOf = (numbers: number[]): string => String.fromCharCode.apply(null, numbers);

/** Merges the states that no text tells apart, by Moore's algorithm. */
export function minimal({ targets, outputs }: Machine): Machine {
  let { groups, firsts } = groupsOf(outputs.map(keyOf));
  const rowOf = (state: number): number[] => targets[state]!.map((target) => groups[target]!);
  for (let before = 0; before < firsts.length;) {
    before = firsts.length;
    ({ groups, firsts } = groupsOf(groups.map((group, state) => `${group} ${keyOf(rowOf(state))}`)));
  }
  return { targets: firsts.map(rowOf), outputs: firsts.map((state) => outputs[state]!) };
}

/** Equal for the symbols that the machine treats alike. */
export function columnKey({ targets, outputs }: Machine, symbol: number): string {
  return keyOf(targets.map((row) => row[symbol]!)) + keyOf(outputs.map((row) => row[symbol]!));
}
