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
import dev.lok.git.Mirror;
import dev.lok.git.WorkingTree;
import dev.lok.http.Authority;
import dev.lok.http.Download;
import dev.lok.http.Http;
import dev.lok.process.Environment;
import dev.lok.process.Processes;
import dev.lok.process.Tasks;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.DiskItems;
import dev.lok.skill.content.Limits;
import dev.lok.skill.content.Tree;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/// Fetches sources. Each is fetched once, however many skills come from it.
public final class Sources implements AutoCloseable {
  private final Environment inRoot;
  private final Git git;
  private final Observer observer;
  private final Predicate<Path> isOwn;
  private final boolean offline;
  private final Allowance allowance;
  private final Map<String, Mirror> mirrors = new HashMap<>();

  /// Failures are kept too, or a server that is down would be waited for once per skill.
  private final Map<List<Object>, Supplier<Snapshot>> fetched = new HashMap<>();

  /// Paths in the lock start from the directory of `inRoot`.
  ///
  /// @param isOwn tells what lok itself put in a project, which is no part of a folder around it
  public Sources(
      Environment inRoot,
      Processes processes,
      Predicate<Path> isOwn,
      boolean offline,
      Allowance allowance,
      Observer observer) {
    this.allowance = allowance;
    this.inRoot = inRoot;
    this.git = new Git(inRoot, processes);
    this.observer = observer;
    this.isOwn = isOwn;
    this.offline = offline;
  }

  /// What a source holds now.
  public Snapshot latest(Locator locator) throws InterruptedException {
    requireAllowed(locator);
    return once(List.of(locator), () -> fetch(locator));
  }

  /// What a hub holds now; nothing if it is empty. Only its skills are held to `allowed_sources`.
  public Optional<Snapshot> hub(Locator locator) throws InterruptedException {
    try {
      return Optional.of(once(List.of(locator), () -> fetch(locator)));
    } catch (DiagnosticException e) {
      if (e.firstError().message().contains(Mirror.NO_COMMIT)
          && mirror(locator).refNames().isEmpty()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /// Throws a `DiagnosticException` if the policy forbids the source.
  public void requireAllowed(Origin origin) {
    requireAllowed(origin.locator(inRoot));
  }

  private void requireAllowed(Locator locator) {
    if (locator.way() != Locator.Way.BUILT_IN) {
      allowance.require(locator);
    }
  }

  /// What the source of something locked holds now.
  public Snapshot latest(Origin origin) throws InterruptedException {
    Snapshot now = origin.isFixed() ? locked(origin) : latest(origin.locator(inRoot));
    return new Snapshot(
        now.tree(),
        new Origin(
            origin.source().startsWith(Npm.PREFIX) ? now.origin().source() : origin.source(),
            origin.ref(),
            origin.path(),
            now.origin().commit()),
        now.name());
  }

  /// The commit of a git source and all before it, newest first.
  public List<Mirror.Commit> history(Origin origin) throws InterruptedException {
    requireNetwork("the history of " + origin.label());
    return mirror(origin.locator(inRoot)).history(requireNonNull(origin.commit()));
  }

  /// Whether a source's history has been fetched before, so that asking for it costs little.
  public boolean keepsHistory(Origin origin) {
    return origin.commit() != null && mirror(origin.locator(inRoot)).keepsHistory();
  }

  /// One of the commits that [#history] gave.
  public Snapshot inHistory(Origin origin) {
    return new Snapshot(
        new Tree(mirror(origin.locator(inRoot)).files(requireNonNull(origin.commit()))),
        origin,
        Snapshot.nameOf(origin.source()));
  }

  /// The locked commit. Other sources have no past, so of those it is what they hold now.
  public Snapshot locked(Origin origin) throws InterruptedException {
    Locator locator = origin.locator(inRoot);
    String commit = origin.commit();
    requireAllowed(locator);
    if (commit == null) {
      return latest(
          locator.way() == Locator.Way.NPM ? Locator.parse(origin.source(), inRoot) : locator);
    }
    return once(
        List.of(locator.address(), commit),
        () -> {
          Mirror mirror = mirror(locator);
          if (!mirror.has(commit)) {
            mirror.requireIntactIfOffline();
            requireNetwork(origin.label());
            mirror.fetchCommit(commit);
          }
          return new Snapshot(
              new Tree(mirror.files(commit)), origin, Snapshot.nameOf(origin.source()));
        });
  }

  public boolean isOffline() {
    return offline;
  }

  /// Whether [#locked] needs no network.
  public boolean isAtHand(Origin origin) {
    Locator locator = origin.locator(inRoot);
    return origin.commit() == null
        ? locator.way() == Locator.Way.LOCAL || locator.way() == Locator.Way.BUILT_IN
        : mirror(locator).has(origin.commit());
  }

  /// The files at a path of a snapshot. Those of a folder are read as the ones that have `digest`,
  /// if only litter and line endings set the two apart.
  public Content content(Snapshot snapshot, String path, String digest) {
    Content content = snapshot.content(path, _ -> {});
    if (snapshot.origin().commit() != null || content.digest().equals(digest)) {
      return content;
    }
    Locator locator = snapshot.origin().locator(inRoot);
    return locator.way() == Locator.Way.LOCAL && Files.isDirectory(Path.of(locator.address()))
        ? folder(Path.of(locator.address())).matching(path, digest).orElse(content)
        : content;
  }

  @Override
  public void close() {
    mirrors.values().forEach(Mirror::close);
  }

  private Snapshot once(List<Object> key, Tasks.Task<Snapshot> fetch) throws InterruptedException {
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

  private Snapshot fetch(Locator locator) throws InterruptedException {
    if (locator.way() != Locator.Way.LOCAL && locator.way() != Locator.Way.BUILT_IN) {
      requireNetwork(locator.publicAddress());
    }
    return switch (locator.way()) {
      case LOCAL -> local(Path.of(locator.address()));
      case GIT -> clone(locator);
      case NPM -> {
        observer.progress(locator.address(), "");
        yield new Npm(inRoot, git.processes()).fetch(locator.address(), locator.ref());
      }
      case WELL_KNOWN ->
          WellKnown.snapshot(
              locator,
              new Http(inRoot),
              state -> observer.progress(locator.publicAddress(), state));
      case BUILT_IN ->
          new Snapshot(
              new Tree(
                  Content.of("SKILL.md", Blob.of(Resources.text("skill/builtin.md"))).toFolder()),
              new Origin(Locator.BUILT_IN, null, "", null),
              "lok");
      case DOWNLOAD -> download(locator);
      case GIT_OR_DOWNLOAD -> cloneOrDownload(locator);
    };
  }

  private Snapshot cloneOrDownload(Locator locator) throws InterruptedException {
    try {
      return clone(locator);
    } catch (DiagnosticException notGit) {
      try {
        return download(locator);
      } catch (DiagnosticException e) {
        throw new DiagnosticException(
            ExitCode.FAILED, List.of(notGit.firstError(), e.firstError()));
      }
    }
  }

  private Snapshot clone(Locator locator) throws InterruptedException {
    Mirror mirror = mirror(locator);
    String ref = locator.ref();
    String path = locator.path();
    if (locator.refInPath()) {
      ref =
          mirror.refNames().stream()
              .filter(name -> (locator.path() + "/").startsWith(name + "/"))
              .max(Comparator.comparingInt(String::length))
              .orElse(path.split("/", 2)[0]);
      path = path.substring(Math.min(path.length(), ref.length() + 1));
    }
    String commit = mirror.latest(ref);
    return new Snapshot(
        new Tree(mirror.files(commit)),
        new Origin(spelling(locator), ref, path, commit),
        Snapshot.nameOf(locator.publicAddress()));
  }

  private Snapshot download(Locator locator) throws InterruptedException {
    String address = locator.publicAddress();
    URI url;
    try {
      url = Authority.parse(locator.address());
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
                Limits.MOST_MIB,
                new Http(inRoot),
                state -> observer.progress(address, state)));
  }

  private Snapshot local(Path path) {
    if (Files.isDirectory(path)) {
      return new Snapshot(
          folder(path).tree(),
          new Origin(spelling(path), null, "", null),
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
            .unpack(DiskItems.read(path, Limits.MOST_MIB * TextFiles.MIB + 1));
  }

  private FolderSource folder(Path path) {
    return new FolderSource(path, isOwn, new Checkout(git, path));
  }

  private Mirror mirror(Locator locator) {
    String name = locator.publicAddress();
    // One repository on this machine has one mirror, whether it is named by a path or a URL.
    return mirrors.computeIfAbsent(
        name,
        _ ->
            new Mirror(
                name.replaceFirst("^file://", ""),
                locator.address(),
                git,
                offline,
                state -> observer.progress(name, state)));
  }

  private void requireNetwork(String what) {
    if (offline) {
      throw Diagnostic.error(what + " is not in the cache")
          .help("run this once without --offline")
          .failure();
    }
  }

  /// How the lock writes a repository.
  public String spelling(Locator locator) {
    String address = locator.publicAddress();
    String path = address.replaceFirst("^file://", "");
    if (!path.startsWith("/") || (!path.equals(address) && path.contains("%"))) {
      return address;
    }
    String portable = spelling(Path.of(path));
    return portable.startsWith("/") && !path.equals(address) ? address : portable;
  }

  /// The origin as lok would lock it now. Older locks have absolute paths into their repository.
  public Origin respelled(Origin origin) {
    return origin.source().matches("(?s)(/|~/|file://).*")
        ? new Origin(spelling(origin.locator(inRoot)), origin.ref(), origin.path(), origin.commit())
        : origin;
  }

  /// A path that another machine can follow, as far as there is one.
  private String spelling(Path path) {
    Path root = inRoot.directory();
    Path home = inRoot.places().home();
    if (path.startsWith(root) && !root.equals(home)) {
      return "./" + root.relativize(path);
    }
    // A home that is a repository holds the user's settings, and is cloned with no project.
    Optional<Path> top =
        WorkingTree.around(root, git).map(WorkingTree::top).filter(each -> !home.startsWith(each));
    Path real = Folders.resolved(path);
    Path inside = top.filter(path::startsWith).isPresent() ? path : real;
    if (top.filter(inside::startsWith).isPresent()) {
      return (inside.startsWith(root) ? "./" : "") + root.relativize(inside);
    }
    return path.startsWith(home) ? "~/" + home.relativize(path) : path.toString();
  }
}
