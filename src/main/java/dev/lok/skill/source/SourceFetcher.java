package dev.lok.skill.source;

import static java.util.Objects.requireNonNull;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.files.Folders;
import dev.lok.files.Resources;
import dev.lok.files.TextFiles;
import dev.lok.git.Checkout;
import dev.lok.git.Git;
import dev.lok.git.GitCheckout;
import dev.lok.git.Mirror;
import dev.lok.http.Authority;
import dev.lok.http.Download;
import dev.lok.http.Http;
import dev.lok.process.Environment;
import dev.lok.process.ProcessRunner;
import dev.lok.process.TaskScope;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import dev.lok.skill.content.UnpackLimits;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Fetches sources. Each is fetched once, however many skills come from it.
public final class SourceFetcher implements AutoCloseable {
  private final Environment inRoot;
  private final Git git;
  private final ProgressListener listener;
  private final Predicate<Path> isOwn;
  private final boolean offline;
  private final SourceAllowlist allowlist;
  private final Map<String, Mirror> mirrors = new HashMap<>();

  /// Each locked address as it was parsed, since many skills share one.
  private final Map<List<@Nullable String>, SourceSpec> specs = new HashMap<>();

  /// The results so far. Failures are cached too, so that a server that is down is not waited for
  /// once per skill.
  private final Map<List<Object>, Supplier<Snapshot>> fetched = new HashMap<>();

  /// Paths in the lock are relative to the directory of `inRoot`.
  ///
  /// @param isOwn identifies what lok itself installed, which is excluded from a local source
  public SourceFetcher(
      Environment inRoot,
      ProcessRunner processes,
      Predicate<Path> isOwn,
      boolean offline,
      SourceAllowlist allowlist,
      ProgressListener listener) {
    this.allowlist = allowlist;
    this.inRoot = inRoot;
    this.git = new Git(inRoot, processes);
    this.listener = listener;
    this.isOwn = isOwn;
    this.offline = offline;
  }

  /// Fetches a source's current contents.
  public Snapshot latest(SourceSpec spec) throws InterruptedException {
    requireAllowed(spec);
    return once(List.of(spec), () -> fetch(spec));
  }

  /// Fetches a hub's current contents, or returns empty if it has no commits. `allowed_sources`
  /// applies only to the hub's skills, not to the hub.
  public Optional<Snapshot> hub(SourceSpec spec) throws InterruptedException {
    try {
      return Optional.of(once(List.of(spec), () -> fetch(spec)));
    } catch (DiagnosticException e) {
      if (e.firstError().message().contains(Mirror.NO_COMMIT)
          && mirror(spec).refNames().isEmpty()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /// Throws a `DiagnosticException` if the policy forbids the source.
  public void requireAllowed(LockedSource origin) {
    requireAllowed(specOf(origin));
  }

  private void requireAllowed(SourceSpec spec) {
    if (spec.way() != SourceSpec.Way.BUILT_IN) {
      allowlist.require(spec);
    }
  }

  /// Fetches the current contents of a locked entry's source.
  public Snapshot latest(LockedSource origin) throws InterruptedException {
    Snapshot now = origin.isFixed() ? locked(origin) : latest(specOf(origin));
    return new Snapshot(
        now.tree(),
        new LockedSource(
            origin.source().startsWith(Npm.PREFIX) ? now.origin().source() : origin.source(),
            origin.ref(),
            origin.path(),
            now.origin().commit()),
        now.name());
  }

  /// Returns a git source's commit and all its ancestors, newest first.
  public List<Mirror.Commit> history(LockedSource origin) throws InterruptedException {
    requireNetwork("the history of " + origin.label());
    return mirror(specOf(origin)).history(requireNonNull(origin.commit()));
  }

  /// Whether a source's history has been fetched before, so that requesting it is cheap.
  public boolean keepsHistory(LockedSource origin) {
    return origin.commit() != null && mirror(specOf(origin)).keepsHistory();
  }

  /// Returns the snapshot of a commit that [#history] returned.
  public Snapshot inHistory(LockedSource origin) {
    return new Snapshot(
        new SourceTree(mirror(specOf(origin)).files(requireNonNull(origin.commit()))),
        origin,
        Snapshot.nameOf(origin.source()));
  }

  /// Fetches the locked commit. Sources other than git have no history, so their current contents
  /// are returned.
  public Snapshot locked(LockedSource origin) throws InterruptedException {
    SourceSpec spec = specOf(origin);
    String commit = origin.commit();
    requireAllowed(spec);
    if (commit == null) {
      return latest(
          spec.way() == SourceSpec.Way.NPM ? SourceSpec.parse(origin.source(), inRoot) : spec);
    }
    return once(
        List.of(spec.address(), commit),
        () -> {
          Mirror mirror = mirror(spec);
          if (!mirror.has(commit)) {
            mirror.requireIntactIfOffline();
            requireNetwork(origin.label());
            mirror.fetchCommit(commit);
          }
          return new Snapshot(
              new SourceTree(mirror.files(commit)), origin, Snapshot.nameOf(origin.source()));
        });
  }

  public boolean isOffline() {
    return offline;
  }

  /// Whether [#locked] can work without the network.
  public boolean isAtHand(LockedSource origin) {
    SourceSpec spec = specOf(origin);
    return origin.commit() == null
        ? spec.way() == SourceSpec.Way.LOCAL || spec.way() == SourceSpec.Way.BUILT_IN
        : mirror(spec).has(origin.commit());
  }

  /// Returns the files at a path in a snapshot. For a local folder, it returns the version with
  /// `digest` if only litter and line endings differ.
  public SkillFiles content(Snapshot snapshot, String path, String digest) {
    SkillFiles content = snapshot.content(path, _ -> {});
    if (snapshot.origin().commit() != null || content.digest().equals(digest)) {
      return content;
    }
    SourceSpec spec = snapshot.origin().sourceSpec(inRoot);
    return spec.way() == SourceSpec.Way.LOCAL && Files.isDirectory(Path.of(spec.address()))
        ? folder(Path.of(spec.address())).matching(path, digest).orElse(content)
        : content;
  }

  @Override
  public void close() {
    mirrors.values().forEach(Mirror::close);
  }

  private SourceSpec specOf(LockedSource origin) {
    return specs.computeIfAbsent(
        Arrays.asList(origin.source(), origin.ref(), origin.commit()),
        _ -> origin.sourceSpec(inRoot));
  }

  private Snapshot once(List<Object> key, TaskScope.Task<Snapshot> fetch)
      throws InterruptedException {
    Supplier<Snapshot> known = fetched.get(key);
    if (known == null) {
      try {
        Snapshot snapshot = fetch.run();
        known = () -> snapshot;
      } catch (DiagnosticException e) {
        known =
            () -> {
              throw e;
            };
      }
      fetched.put(key, known);
    }
    return known.get();
  }

  private Snapshot fetch(SourceSpec spec) throws InterruptedException {
    if (spec.way() != SourceSpec.Way.LOCAL && spec.way() != SourceSpec.Way.BUILT_IN) {
      requireNetwork(spec.publicAddress());
    }
    return switch (spec.way()) {
      case LOCAL -> local(Path.of(spec.address()));
      case GIT -> clone(spec);
      case NPM -> {
        listener.progress(spec.address(), "");
        yield new Npm(inRoot, git.processes()).fetch(spec.address(), spec.ref());
      }
      case WELL_KNOWN ->
          WellKnownIndex.snapshot(
              spec, new Http(inRoot), state -> listener.progress(spec.publicAddress(), state));
      case BUILT_IN ->
          new Snapshot(
              new SourceTree(
                  SkillFiles.of("SKILL.md", Blob.of(Resources.text("skill/builtin.md")))
                      .toFolder()),
              new LockedSource(SourceSpec.BUILT_IN, null, "", null),
              "lok");
      case DOWNLOAD -> download(spec);
      case GIT_OR_DOWNLOAD -> cloneOrDownload(spec);
    };
  }

  private Snapshot cloneOrDownload(SourceSpec spec) throws InterruptedException {
    try {
      return clone(spec);
    } catch (DiagnosticException notGit) {
      try {
        return download(spec);
      } catch (DiagnosticException e) {
        throw new DiagnosticException(
            ExitCode.FAILED, List.of(notGit.firstError(), e.firstError()));
      }
    }
  }

  private Snapshot clone(SourceSpec spec) throws InterruptedException {
    Mirror mirror = mirror(spec);
    String ref = spec.ref();
    String path = spec.path();
    if (spec.refInPath()) {
      ref =
          mirror.refNames().stream()
              .filter(name -> (spec.path() + "/").startsWith(name + "/"))
              .max(Comparator.comparingInt(String::length))
              .orElse(path.split("/", 2)[0]);
      path = path.substring(Math.min(path.length(), ref.length() + 1));
    }
    String commit = mirror.latest(ref);
    return new Snapshot(
        new SourceTree(mirror.files(commit)),
        new LockedSource(spelling(spec), ref, path, commit),
        Snapshot.nameOf(spec.publicAddress()),
        mirror.timeOf(commit));
  }

  private Snapshot download(SourceSpec spec) throws InterruptedException {
    String address = spec.publicAddress();
    URI url;
    try {
      url = Authority.parse(spec.address());
    } catch (URISyntaxException e) {
      throw Diagnostic.error(address + " is not an address")
          .help("correct the `source` in lok.lock")
          .failure();
    }
    return new SingleFile(address)
        .unpack(
            Download.of(
                url,
                address,
                UnpackLimits.MOST_MIB,
                new Http(inRoot),
                state -> listener.progress(address, state)));
  }

  private Snapshot local(Path path) {
    if (Files.isDirectory(path)) {
      return new Snapshot(
          folder(path).tree(),
          new LockedSource(spelling(path), null, "", null),
          Snapshot.nameOf(path.toString()));
    }
    if (!Files.isRegularFile(path)) {
      throw Diagnostic.error("there is no file or folder " + spelling(path))
          .help("put it back, or add the skill from another source")
          .failure();
    }
    return String.valueOf(path.getFileName()).equalsIgnoreCase("SKILL.md")
        ? local(requireNonNull(path.getParent()))
        : new SingleFile(spelling(path))
            .unpack(DiskTreeReader.read(path, UnpackLimits.MOST_MIB * TextFiles.MIB + 1));
  }

  private FolderSource folder(Path path) {
    return new FolderSource(path, isOwn, new Checkout(git, path));
  }

  private Mirror mirror(SourceSpec spec) {
    String name = spec.publicAddress();
    // A local repository has one mirror, whether it is named by a path or a URL.
    return mirrors.computeIfAbsent(
        name,
        _ ->
            new Mirror(
                name.replaceFirst("^file://", ""),
                spec.address(),
                git,
                offline,
                state -> listener.progress(name, state)));
  }

  private void requireNetwork(String what) {
    if (offline) {
      throw Diagnostic.error(what + " is not in the cache")
          .help("run this once without --offline")
          .failure();
    }
  }

  /// Returns a repository's address as the lock records it.
  public String spelling(SourceSpec spec) {
    String address = spec.publicAddress();
    String path = address.replaceFirst("^file://", "");
    if (!path.startsWith("/") || (!path.equals(address) && path.contains("%"))) {
      return address;
    }
    String portable = spelling(Path.of(path));
    return portable.startsWith("/") && !path.equals(address) ? address : portable;
  }

  /// Returns the source as lok would record it today. Older locks have absolute paths into their
  /// own repository.
  public LockedSource respelled(LockedSource origin) {
    return origin.source().matches("(?s)(/|~/|file://).*")
        ? new LockedSource(spelling(specOf(origin)), origin.ref(), origin.path(), origin.commit())
        : origin;
  }

  /// Returns a form of the path that also works on another machine, if there is one.
  private String spelling(Path path) {
    Path root = inRoot.directory();
    Path home = inRoot.directories().home();
    if (path.startsWith(root) && !root.equals(home)) {
      return "./" + root.relativize(path);
    }
    // Ignore a home directory that is a repository. It holds the user's settings, and is not cloned
    // with the project.
    Optional<Path> top =
        GitCheckout.around(root, git).map(GitCheckout::top).filter(each -> !home.startsWith(each));
    Path real = Folders.resolved(path);
    Path inside = top.filter(path::startsWith).isPresent() ? path : real;
    if (top.filter(inside::startsWith).isPresent()) {
      return (inside.startsWith(root) ? "./" : "") + root.relativize(inside);
    }
    return path.startsWith(home) ? "~/" + home.relativize(path) : path.toString();
  }
}
