package dev.lok.skill.source;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.git.RemoteUrl;
import dev.lok.process.Environment;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// The source of locked files, as `lok.lock` records it.
///
/// @param ref the tag, branch or commit that was requested, if any
/// @param path the folder or file inside the source, or empty for the top
/// @param commit the commit, or null if the source is not a git repository
public record LockedSource(
    String source, @Nullable String ref, String path, @Nullable String commit) {
  private static final Pattern GITHUB = Pattern.compile("^https://github\\.com/(.*)\\.git$");

  public LockedSource at(String other) {
    return new LockedSource(source, ref, other, commit);
  }

  /// Whether both track the same source, ref and path, regardless of commit.
  public boolean followsSame(LockedSource other) {
    return Npm.withoutVersion(source).equals(Npm.withoutVersion(other.source))
        && Objects.equals(ref, other.ref)
        && path.equals(other.path);
  }

  /// Whether a specific commit was requested, so that there is never an update.
  boolean isFixed() {
    return commit != null
        && ref != null
        && ref.length() >= 7
        && commit.startsWith(ref.toLowerCase(Locale.ROOT));
  }

  /// Returns a short description, such as `acme/kit#v2 at 1a2b3c4`.
  public String label() {
    return GITHUB.matcher(source).replaceFirst("$1")
        + (ref == null || isFixed() || source.startsWith(Npm.PREFIX) ? "" : "#" + ref)
        + (commit == null ? "" : " at " + commit.substring(0, 7));
  }

  /// Returns the spec for fetching updates. For an npm package, it has the requested range instead
  /// of the locked version.
  SourceSpec sourceSpec(Environment inRoot) {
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
