package dev.lok.agent;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// One coding agent, as it stands on this machine and in this project.
///
/// @param readsShared whether it reads `.agents/skills` itself, and so needs no link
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
