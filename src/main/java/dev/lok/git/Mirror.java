package dev.lok.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.FileErrors;
import dev.lok.files.TreeEntry;
import dev.lok.git.ObjectStore.DamageException;
import dev.lok.process.ProcessResult;
import dev.lok.process.TaskScope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A bare copy of one remote repository in the cache, shared by all projects.
///
/// The mirror fetches single commits until history is requested, and keeps everything it has
/// fetched. Damage is detected when a read or fetch fails. The mirror is then emptied, and the
/// operation is repeated. Several threads may read its files, and take turns.
public final class Mirror implements AutoCloseable {
  /// Part of the error message for a repository that is empty or lacks the branch.
  public static final String NO_COMMIT = " has no commit at ";

  private static final String TIP = "refs/lok/tip";

  /// Settings for every fetch. Objects stay in packs, which arrive whole or not at all, so a commit
  /// that is present has all of its files.
  private static final List<String> SETTINGS =
      List.of(
          "--git-dir=.",
          "-c",
          "fetch.unpackLimit=1",
          "-c",
          "gc.auto=0",
          "-c",
          "maintenance.auto=false",
          "-c",
          "core.hooksPath=/dev/null");

  private final String name;
  private final String url;
  private final Git git;
  private final Consumer<String> progress;
  private final boolean offline;
  private final MirrorFolder folder;
  private @Nullable ObjectStore objects;
  private @Nullable Map<String, String> refs;

  /// A commit, with the email address of its author.
  public record Commit(String id, String author) {}

  /// Creates the mirror object without reading or fetching anything.
  ///
  /// @param name the address without credentials, which identifies the mirror
  /// @param offline whether fetching is forbidden, which makes damage an error
  public Mirror(String name, String url, Git git, boolean offline, Consumer<String> progress) {
    this.name = name;
    this.url = url;
    this.git = git;
    this.offline = offline;
    this.progress = progress;
    folder = new MirrorFolder(name, git);
  }

  /// Loads JGit on another thread, which takes a tenth of a second.
  public static void warmUp() {
    Thread.ofPlatform().daemon().start(ObjectStore::warmUp);
  }

  /// Whether the mirror has the commit and can read it.
  public synchronized boolean has(String commit) {
    try {
      return folder.open() && objects().commitOf(commit).isPresent();
    } catch (DamageException e) {
      return false;
    }
  }

  /// Throws a `DiagnosticException` if the mirror is damaged and lok is offline.
  public void requireIntactIfOffline() throws InterruptedException {
    if (offline && folder.isDamaged()) {
      throw damagedOffline();
    }
  }

  /// Returns when a commit that is in the mirror was made.
  public Instant timeOf(String commit) {
    return readOrFetchAgain(commit, () -> objects().timeOf(commit));
  }

  /// Returns the root folder of a commit that is in the mirror.
  public synchronized TreeEntry.Folder files(String commit) {
    return objects()
        .files(
            commit,
            new ObjectStore.Recovery() {
              @Override
              public <T> T read(Supplier<T> read) {
                return readOrFetchAgain(commit, read);
              }
            });
  }

  /// Fetches the current commit of a tag, branch or commit id, and returns its full id.
  ///
  /// @param ref the name, or null for the default branch
  public String latest(@Nullable String ref) throws InterruptedException {
    if (ref == null || ref.equals("HEAD") || ref.matches("refs/[\\w./-]+")) {
      return repairing(() -> fetchTip(requireNonNullElse(ref, "HEAD")));
    }
    if (!ref.matches("\\p{XDigit}{40}")) {
      for (String full : List.of("refs/tags/" + ref, "refs/heads/" + ref)) {
        String commit = refs().getOrDefault(full + "^{}", refs().get(full));
        if (commit != null) {
          return has(commit) ? commit : repairing(() -> fetchTip(full));
        }
      }
    }
    if (ref.matches("\\p{XDigit}{7,40}")) {
      return fetchCommit(ref.toLowerCase(Locale.ROOT));
    }
    throw Diagnostic.error(name + " has no tag or branch `" + ref + "`")
        .help(TypoSuggester.help(ref, refNames()))
        .failure();
  }

  /// Returns the names of the remote's tags and branches.
  public List<String> refNames() throws InterruptedException {
    return refs().keySet().stream()
        .filter(ref -> !ref.endsWith("^{}"))
        .map(ref -> ref.replaceFirst("^refs/\\w+/", ""))
        .toList();
  }

  /// Fetches a commit if it is missing, and returns its full id.
  public String fetchCommit(String commit) throws InterruptedException {
    return repairing(() -> fetchUnlessThere(commit));
  }

  public boolean keepsHistory() {
    return folder.keepsHistory();
  }

  /// Returns a commit and all its ancestors, each before its parents. Missing commits are fetched.
  public List<Commit> history(String commit) throws InterruptedException {
    return repairing(() -> fetchHistory(commit));
  }

  @Override
  public synchronized void close() {
    if (objects != null) {
      objects.close();
    }
  }

  /// Runs the work. If it fails and the mirror is damaged, this empties the mirror and runs it once
  /// more.
  private synchronized <T> T repairing(TaskScope.Task<T> work) throws InterruptedException {
    try {
      return work.run();
    } catch (DiagnosticException e) {
      if (!folder.isDamaged()) {
        throw e;
      }
    } catch (DamageException e) {
      // A failed read already proves the damage.
    }
    startAfresh();
    try {
      return work.run();
    } catch (DamageException e) {
      throw Diagnostic.error("cannot read " + name + " after fetching it again: " + e.getMessage())
          .help("check the disk that holds " + folder.path())
          .failure();
    }
  }

  private synchronized <T> T readOrFetchAgain(String commit, Supplier<T> read) {
    try {
      return read.get();
    } catch (DamageException e) {
      close(); // Another lok may have replaced the files that were open.
    }
    try {
      return repairing(
          () -> {
            if (!offline) {
              fetchUnlessThere(commit);
            }
            return read.get();
          });
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  /// Empties the mirror, but only if the server answers, because the undamaged part may still be
  /// useful.
  private void startAfresh() throws InterruptedException {
    if (offline) {
      throw damagedOffline();
    }
    try {
      refs();
    } catch (DiagnosticException e) {
      throw Diagnostic.error(damage() + ", and lok " + e.firstError().message())
          .help(e.firstError().help())
          .failure();
    }
    close();
    folder.empty();
  }

  private DiagnosticException damagedOffline() {
    return Diagnostic.error(damage())
        .help("run this once without --offline, and lok fetches it again")
        .failure();
  }

  private String damage() {
    return "the copy of " + name + " in the cache is damaged";
  }

  private String fetchUnlessThere(String commit) throws InterruptedException {
    if (!has(commit)) {
      try (var _ = folder.lock()) {
        // Fall back to a full fetch. Some servers refuse a request by commit id, and all refuse a
        // short id.
        if (commit.length() < 40
            || !fetch(
                commit + ":refs/lok/" + commit, ".*(not our ref|unadvertised|find remote ref).*")) {
          var arguments =
              new ArrayList<>(
                  List.of("--", url, "+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"));
          arguments.addFirst(
              Files.exists(folder.path().resolve("shallow")) ? "--unshallow" : "--force");
          arguments.addFirst("--prune");
          require(transfer(arguments));
        }
      }
    }
    return objects()
        .commitOf(commit)
        .orElseThrow(
            () ->
                Diagnostic.error(name + " has no commit " + commit)
                    .help(
                        "its history may have been rewritten; `lok skill update` moves to the latest")
                    .failure());
  }

  private List<Commit> fetchHistory(String commit) throws InterruptedException {
    fetchUnlessThere(commit);
    try (var _ = folder.lock()) {
      List<Commit> commits = log(commit);
      Path shallow = folder.path().resolve("shallow");
      Set<String> cutOff =
          Set.copyOf(Files.exists(shallow) ? Files.readAllLines(shallow, ISO_8859_1) : List.of());
      if (commits.stream().anyMatch(each -> cutOff.contains(each.id()))) {
        require(
            transfer(List.of("--unshallow", "--prune", "--", url, "+refs/heads/*:refs/heads/*")));
        commits = log(commit);
      }
      folder.keepHistory();
      return commits;
    } catch (IOException e) {
      throw FileErrors.cannotWrite(folder.path(), e);
    }
  }

  private List<Commit> log(String commit) throws InterruptedException {
    var words = List.of("--git-dir=.", "rev-list", "--topo-order", "--format=%H %ae", commit, "--");
    ProcessResult done = git.local(folder.path(), words, "");
    if (!done.succeeded()) {
      throw new DamageException(done.stderr().strip());
    }
    return done.stdout()
        .lines()
        .filter(line -> !line.startsWith("commit "))
        .map(line -> new Commit(line.substring(0, 40), line.substring(40).strip()))
        .toList();
  }

  private String fetchTip(String ref) throws InterruptedException {
    try (var _ = folder.lock()) {
      Optional<String> commit =
          fetch("+" + ref + ":" + TIP, ".*find remote ref.*")
              ? objects().commitOf(TIP)
              : Optional.empty();
      return commit.orElseThrow(
          () ->
              Diagnostic.error(name + NO_COMMIT + ref)
                  .help("it may be empty; name a branch after #")
                  .failure());
    }
  }

  /// Fetches a refspec. Returns false if git fails with an error that matches `expected`.
  private boolean fetch(String refspec, String expected) throws InterruptedException {
    ProcessResult done =
        transfer(
            keepsHistory()
                ? List.of("--", url, refspec)
                : List.of("--depth=1", "--", url, refspec));
    if (!done.succeeded() && done.stderr().contains("does not support shallow")) {
      done = transfer(List.of("--", url, refspec));
    }
    if (!done.succeeded() && done.stderr().matches("(?s)" + expected)) {
      return false;
    }
    require(done);
    return true;
  }

  private ProcessResult transfer(List<String> arguments) throws InterruptedException {
    warmUp();
    ProcessResult done =
        run(
            folder.path(),
            Stream.concat(
                Stream.of("fetch", "--progress", "--no-tags", "--no-recurse-submodules"),
                arguments.stream()));
    close();
    return done;
  }

  private synchronized Map<String, String> refs() throws InterruptedException {
    if (refs == null) {
      var listed = new TreeMap<String, String>();
      // Run outside the mirror, so that this also works when the mirror is damaged.
      require(
              run(
                  BareRepository.empty(git.environment().directories()),
                  Stream.of("ls-remote", "--heads", "--tags", "--", url)))
          .stdout()
          .lines()
          .map(line -> line.split("\t", 2))
          .filter(halves -> halves.length == 2)
          .forEach(halves -> listed.put(halves[1], halves[0]));
      refs = listed;
    }
    return refs;
  }

  private ProcessResult run(Path repository, Stream<String> arguments) throws InterruptedException {
    progress.accept("");
    return git.run(repository, Stream.concat(SETTINGS.stream(), arguments).toList(), progress);
  }

  private ProcessResult require(ProcessResult done) {
    if (!done.succeeded()) {
      throw Git.transferFailure("cannot fetch " + name, done);
    }
    return done;
  }

  private ObjectStore objects() {
    if (objects == null) {
      objects = new ObjectStore(folder.path());
    }
    return objects;
  }
}
