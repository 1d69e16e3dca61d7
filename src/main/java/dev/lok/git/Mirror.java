package dev.lok.git;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Spelling;
import dev.lok.files.FileErrors;
import dev.lok.files.Folders;
import dev.lok.files.Item;
import dev.lok.files.Mutex;
import dev.lok.files.SafeWrites;
import dev.lok.files.Sha256;
import dev.lok.process.Completion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The bare copy of one repository in the cache, which serves every project.
///
/// It gets single commits until their history is asked for, and keeps all that it ever got.
public final class Mirror implements AutoCloseable {
  /// In the error for a repository that is empty, or lacks the branch.
  public static final String NO_COMMIT = " has no commit at ";

  private static final String TIP = "refs/lok/tip";

  /// This file marks a mirror whose fetches bring the history too.
  private static final String KEEPS_HISTORY = "lok-history";

  /// Only a pack arrives whole or not at all, so a commit that is there has all of its files.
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
  private final Path folder;
  private @Nullable ObjectStore objects;
  private @Nullable Map<String, String> refs;

  /// A commit, with the email address of its author.
  public record Commit(String id, String author) {}

  /// Nothing is read or fetched yet.
  ///
  /// @param name the address without credentials, by which the mirror is known
  public Mirror(String name, String url, Git git, Consumer<String> progress) {
    this.name = name;
    this.url = url;
    this.git = git;
    this.progress = progress;
    String slug = name.replaceAll("\\W+", "-");
    folder =
        git.environment()
            .places()
            .cache()
            .resolve("git")
            .resolve(
                slug.substring(Math.max(0, slug.length() - 40)).replaceFirst("^-", "")
                    + "-"
                    + Sha256.hex(name).substring(0, 16));
  }

  /// Loads JGit on another thread, which takes a tenth of a second.
  public static void warmUp() {
    Thread.ofPlatform().daemon().start(ObjectStore::warmUp);
  }

  public boolean has(String commit) {
    return Files.exists(folder.resolve("HEAD")) && objects().commitOf(commit).isPresent();
  }

  /// The top folder of a commit that the mirror has.
  public Item.Folder files(String commit) {
    return objects().files(commit);
  }

  /// Fetches what a tag, a branch or a commit stands for now, and gives its commit.
  ///
  /// @param ref null for the default branch
  public String latest(@Nullable String ref) throws InterruptedException {
    if (ref == null || ref.equals("HEAD") || ref.matches("refs/[\\w./-]+")) {
      return fetchTip(requireNonNullElse(ref, "HEAD"));
    }
    if (!ref.matches("\\p{XDigit}{40}")) {
      for (String full : List.of("refs/tags/" + ref, "refs/heads/" + ref)) {
        String commit = refs().getOrDefault(full + "^{}", refs().get(full));
        if (commit != null) {
          return has(commit) ? commit : fetchTip(full);
        }
      }
    }
    if (ref.matches("\\p{XDigit}{7,40}")) {
      return fetchCommit(ref.toLowerCase(Locale.ROOT));
    }
    throw Diagnostic.error(name + " has no tag or branch `" + ref + "`")
        .help(Spelling.help(ref, refNames()))
        .failure();
  }

  /// The tags and branches.
  public List<String> refNames() throws InterruptedException {
    return refs().keySet().stream()
        .filter(ref -> !ref.endsWith("^{}"))
        .map(ref -> ref.replaceFirst("^refs/\\w+/", ""))
        .toList();
  }

  /// Fetches a commit unless it is there, and gives its full id.
  public String fetchCommit(String commit) throws InterruptedException {
    if (!has(commit)) {
      try (var _ = prepare()) {
        // Not every server hands out a commit by its id, and none does by a short one.
        if (commit.length() < 40
            || !fetch(
                commit + ":refs/lok/" + commit, ".*(not our ref|unadvertised|find remote ref).*")) {
          var arguments =
              new ArrayList<>(
                  List.of("--", url, "+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"));
          arguments.addFirst(Files.exists(folder.resolve("shallow")) ? "--unshallow" : "--force");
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

  public boolean keepsHistory() {
    return Files.exists(folder.resolve(KEEPS_HISTORY));
  }

  /// A commit and all that came before it, each before its parents. It fetches those that it lacks.
  public List<Commit> history(String commit) throws InterruptedException {
    fetchCommit(commit);
    try (var _ = prepare()) {
      List<Commit> commits = log(commit);
      Path shallow = folder.resolve("shallow");
      Set<String> cutOff =
          Set.copyOf(Files.exists(shallow) ? Files.readAllLines(shallow) : List.of());
      if (commits.stream().anyMatch(each -> cutOff.contains(each.id()))) {
        require(
            transfer(List.of("--unshallow", "--prune", "--", url, "+refs/heads/*:refs/heads/*")));
        commits = log(commit);
      }
      Files.write(folder.resolve(KEEPS_HISTORY), new byte[0]);
      return commits;
    } catch (IOException e) {
      throw FileErrors.cannotWrite(folder, e);
    }
  }

  @Override
  public void close() {
    if (objects != null) {
      objects.close();
      objects = null;
    }
  }

  private List<Commit> log(String commit) throws InterruptedException {
    var words = List.of("--git-dir=.", "rev-list", "--topo-order", "--format=%H %ae", commit, "--");
    return require(git.local(folder, words, ""))
        .stdout()
        .lines()
        .filter(line -> !line.startsWith("commit "))
        .map(line -> new Commit(line.substring(0, 40), line.substring(40).strip()))
        .toList();
  }

  private String fetchTip(String ref) throws InterruptedException {
    try (var _ = prepare()) {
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

  /// False if git's complaint is the one that the caller expects.
  private boolean fetch(String refspec, String expected) throws InterruptedException {
    Completion done =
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

  private Completion transfer(List<String> arguments) throws InterruptedException {
    warmUp();
    Completion done =
        run(
            Stream.concat(
                Stream.of("fetch", "--progress", "--no-tags", "--no-recurse-submodules"),
                arguments.stream()));
    if (objects != null) {
      objects.refresh();
    }
    return done;
  }

  private Map<String, String> refs() throws InterruptedException {
    if (refs == null) {
      var listed = new TreeMap<String, String>();
      try (var _ = prepare()) {
        require(run(Stream.of("ls-remote", "--heads", "--tags", "--", url)))
            .stdout()
            .lines()
            .map(line -> line.split("\t", 2))
            .filter(halves -> halves.length == 2)
            .forEach(halves -> listed.put(halves[1], halves[0]));
      }
      refs = listed;
    }
    return refs;
  }

  private Completion run(Stream<String> arguments) throws InterruptedException {
    progress.accept("");
    return git.run(folder, Stream.concat(SETTINGS.stream(), arguments).toList(), progress);
  }

  private Completion require(Completion done) {
    if (!done.succeeded()) {
      throw Git.transferFailure("cannot fetch " + name, done);
    }
    return done;
  }

  /// Keeps other processes out, and makes sure that there is a repository to fetch into.
  private Mutex prepare() {
    Mutex mutex = Mutex.acquire(folder.resolveSibling(folder.getFileName() + ".lock"));
    try {
      // By hand, since `git init` would cost a process and copy the user's template hooks.
      Files.createDirectories(folder.resolve("objects/pack"));
      for (Path ref : Folders.list(Files.createDirectories(folder.resolve("refs/lok")))) {
        if (ref.toString().endsWith(".lock")) {
          Files.delete(ref); // A git that was killed left it.
        }
      }
      Files.deleteIfExists(folder.resolve("shallow.lock"));
      if (!Files.exists(folder.resolve("HEAD"))) {
        Files.writeString(
            folder.resolve("config"), "[core]\nrepositoryformatversion = 0\nbare = true\n");
        SafeWrites.replace(folder.resolve("HEAD"), "ref: refs/heads/main\n");
      }
      return mutex;
    } catch (IOException e) {
      mutex.close();
      throw FileErrors.cannotWrite(folder, e);
    }
  }

  private ObjectStore objects() {
    if (objects == null) {
      objects = new ObjectStore(folder);
    }
    return objects;
  }
}
