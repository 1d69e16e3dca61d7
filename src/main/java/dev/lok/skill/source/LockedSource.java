package dev.lok.skill.source;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.git.RemoteUrl;
import dev.lok.process.Environment;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Where locked files came from, as the lock spells it.
///
/// @param ref the tag, branch or commit that was asked for, if any
/// @param path the folder or file inside the source; empty for its top
/// @param commit null unless the source is a git repository
public record LockedSource(
    String source, @Nullable String ref, String path, @Nullable String commit) {
  private static final Pattern GITHUB = Pattern.compile("^https://github\\.com/(.*)\\.git$");

  public LockedSource at(String other) {
    return new LockedSource(source, ref, other, commit);
  }

  /// Whether both follow the same thing, whichever commit each has reached.
  public boolean followsSame(LockedSource other) {
    return Npm.withoutVersion(source).equals(Npm.withoutVersion(other.source))
        && Objects.equals(ref, other.ref)
        && path.equals(other.path);
  }

  /// Whether a commit was asked for, so that there is never anything newer.
  boolean isFixed() {
    return commit != null
        && ref != null
        && ref.length() >= 7
        && commit.startsWith(ref.toLowerCase(Locale.ROOT));
  }

  /// `acme/kit#v2 at 1a2b3c4`
  public String label() {
    return GITHUB.matcher(source).replaceFirst("$1")
        + (ref == null || isFixed() || source.startsWith(Npm.PREFIX) ? "" : "#" + ref)
        + (commit == null ? "" : " at " + commit.substring(0, 7));
  }

  /// What it follows. Of a package that is the range that was asked for, and not the version.
  SourceSpec locator(Environment inRoot) {
    if (source.isBlank() || source.contains("\0")) {
      throw Diagnostic.error("a `source` in the lock is neither an address nor a path")
          .help("restore the lock from git, or add that skill again with --force")
          .failure();
    }
    if (source.equals(SourceSpec.BUILT_IN)
        || source.startsWith(Npm.PREFIX)
        || source.startsWith(WellKnownIndex.PREFIX)) {
      SourceSpec own = SourceSpec.parse(Npm.withoutVersion(source), inRoot);
      return new SourceSpec(own.way(), own.address(), ref, "", false, null);
    }
    boolean remote = RemoteUrl.parse(source).isPresent();
    SourceSpec.Way way =
        commit != null
            ? SourceSpec.Way.GIT
            : source.matches("https?://.*") ? SourceSpec.Way.DOWNLOAD : SourceSpec.Way.LOCAL;
    return new SourceSpec(
        way,
        remote && way != SourceSpec.Way.LOCAL ? source : inRoot.resolve(source).toString(),
        ref,
        "",
        false,
        null);
  }
}
