package dev.lok.git;

import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.util.FS;
import org.eclipse.jgit.util.SystemReader;
import org.jspecify.annotations.Nullable;

/// Stops JGit from reading git settings, which it does not need for reading objects.
///
/// By default JGit runs git to find the settings, spends seconds measuring the file system's clock,
/// and writes the result to the user's home directory.
final class NoConfigSystemReader extends SystemReader.Delegate {
  NoConfigSystemReader(SystemReader system) {
    super(system);
  }

  @Override
  public FileBasedConfig openUserConfig(Config parent, FS fs) {
    return new Blank(fs);
  }

  @Override
  public FileBasedConfig openSystemConfig(Config parent, FS fs) {
    return new Blank(fs);
  }

  @Override
  public FileBasedConfig openJGitConfig(Config parent, FS fs) {
    return new Blank(fs);
  }

  private static final class Blank extends FileBasedConfig {
    Blank(FS fs) {
      super(null, null, fs);
    }

    @Override
    public @Nullable String getString(String section, String subsection, String name) {
      return name.equals("timestampResolution") ? "1 ms" : null;
    }

    @Override
    public void load() {}

    @Override
    public void save() {}

    @Override
    public boolean isOutdated() {
      return false;
    }
  }
}
