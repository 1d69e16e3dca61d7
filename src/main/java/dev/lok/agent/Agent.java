package dev.lok.agent;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// One coding agent, with its skill folders on this machine and in this project.
///
/// @param readsShared whether the agent reads `.agents/skills` itself, and so needs no link
public record Agent(
    String id,
    String name,
    @Nullable Path projectDir,
    @Nullable Path userDir,
    boolean readsShared,
    boolean detected) {
  public @Nullable Path folder(boolean global) {
    return global ? userDir : projectDir;
  }
}
