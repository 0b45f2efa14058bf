export interface LocalPipelineLocator {
  kind: "local";
  path: string;
}

export interface RemoteRepository {
  provider: "github" | "gitlab";
  /** On GitLab, with its subgroups: `group/subgroup`. */
  owner: string;
  repo: string;
  /** A branch, tag or commit. @default "HEAD" */
  ref?: string;
}

export interface RemotePipelineLocator extends RemoteRepository {
  kind: "remote";
  /** A file or folder in the repository. */
  path?: string;
}

export type RemoteOrigin = Omit<RemotePipelineLocator, "kind">;

export type PipelineLocator = LocalPipelineLocator | RemotePipelineLocator;
