package dev.lok.arf;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Comparator.comparing;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.MessageText;
import dev.lok.files.Folders;
import dev.lok.files.ProcessLock;
import dev.lok.files.SafeWrites;
import dev.lok.files.Sha256;
import dev.lok.files.TextFiles;
import dev.lok.git.Git;
import dev.lok.git.GitCheckout;
import dev.lok.git.Worktree;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.process.ProcessResult;
import dev.lok.process.ProcessRunner;
import dev.lok.secret.Secrets;
import dev.lok.toml.TomlText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/// Reads and writes one repository's reasoning records. They live on the branch `arf`, which is
/// checked out at `.arf`.
public record RecordStore(GitCheckout code, GitCheckout branch, Environment environment) {
  static final String BRANCH = "arf";

  /// A commit, and the records that belong to it.
  public record Commit(String id, String subject, List<Reasoning> records) {
    public Json.Obj toJson() {
      return Json.object()
          .with("commit", id)
          .with("subject", subject)
          .with("records", Json.array(records, Reasoning::toJson));
    }
  }

  public static Optional<RecordStore> mounted(Environment environment, ProcessRunner processes) {
    return GitCheckout.around(environment.directory(), new Git(environment, processes))
        .map(code -> of(code, environment))
        .filter(RecordStore::isMounted);
  }

  public static RecordStore required(Environment environment, ProcessRunner processes) {
    return mounted(environment, processes)
        .orElseThrow(
            () ->
                Diagnostic.error("this project keeps no reasoning records")
                    .help("run `lok arf init`")
                    .usageError());
  }

  /// Checks out the branch at `.arf`. It uses the local branch, else the one on `origin`, else a
  /// new one.
  public static RecordStore init(Environment environment, ProcessRunner processes)
      throws InterruptedException {
    RecordStore records =
        of(GitCheckout.required(new Git(environment, processes), "arf"), environment);
    GitCheckout code = records.code;
    if (records.isMounted()) {
      return records;
    }
    if (!records.has("refs/heads/" + BRANCH)) {
      // git 2.39 has no `worktree add --orphan`, so create the first commit with plumbing commands.
      code.require(
          "branch",
          BRANCH,
          records.has("refs/remotes/origin/" + BRANCH)
              ? "origin/" + BRANCH
              : code.record(
                  "commit-tree", "-m", "Start the reasoning records", code.require("mktree")));
    }
    code.require("worktree", "add", "-q", "--force", ".arf", BRANCH);
    if (!code.run("check-ignore", "-q", ".arf").succeeded()) {
      Path exclude = code.top().resolve(code.require("rev-parse", "--git-path", "info/exclude"));
      SafeWrites.replace(
          exclude,
          (Files.exists(exclude) ? TextFiles.read(exclude, "info/exclude", 16, _ -> {}) + "\n" : "")
              + "/.arf/\n");
    }
    return records;
  }

  /// Writes and commits a record for a commit, and returns its file.
  public Path add(Reasoning draft, String revision) throws InterruptedException {
    String commit = resolve(revision);
    Secrets secrets = Secrets.in(environment.variables());
    Instant now = environment.clock().instant().truncatedTo(ChronoUnit.SECONDS);
    try (var _ = exclusively()) {
      Path folder = branch.top().resolve("records").resolve(commit.substring(0, 8));
      Path file = new RecordName(folder, draft.agent()).firstFree(now, Set.of());
      SafeWrites.replace(
          file,
          new Reasoning(
                  secrets.redact(draft.what()),
                  secrets.redact(draft.why()),
                  secrets.redact(draft.how()),
                  secrets.redact(draft.backup()),
                  draft.agent(),
                  now.toString(),
                  commit)
              .toToml());
      commitAll("Record: " + MessageText.glimpse(secrets.redact(draft.what()), 60));
      return file;
    }
  }

  /// Returns every record, newest first. An unreadable file causes a warning.
  public List<Reasoning> all(Consumer<Diagnostic> warnings) {
    return Folders.list(branch.top().resolve("records")).stream()
        .flatMap(folder -> in(folder, warnings).stream())
        .sorted(comparing(Reasoning::timestamp))
        .toList()
        .reversed();
  }

  /// Returns the latest commits, starting at a revision, each with its records.
  public List<Commit> history(String revision, int most, Consumer<Diagnostic> warnings)
      throws InterruptedException {
    List<Path> folders = Folders.list(branch.top().resolve("records"));
    return code.require(
            "log",
            "--no-show-signature",
            "--format=%H %s",
            "-n",
            Integer.toString(most),
            resolve(revision),
            "--")
        .lines()
        .map(line -> line.split(" ", 2))
        .map(
            parts ->
                new Commit(
                    parts[0],
                    parts.length > 1 ? parts[1] : "",
                    folders.stream()
                        .filter(folder -> parts[0].startsWith(String.valueOf(folder.getFileName())))
                        .flatMap(folder -> in(folder, warnings).stream())
                        .toList()))
        .toList();
  }

  public String changes(String commit, boolean inFull) throws InterruptedException {
    return code.require(
        "show",
        "--format=",
        "--no-color",
        "--no-ext-diff",
        "--no-textconv",
        inFull ? "--patch" : "--stat",
        commit,
        "--");
  }

  /// Merges the records from `origin` and pushes the result, without force.
  public void sync() throws InterruptedException {
    try (var _ = exclusively()) {
      commitAll("Add records");
      new RecordSync(this).run();
    }
  }

  private List<Reasoning> in(Path folder, Consumer<Diagnostic> warnings) {
    var problems = new Diagnostics();
    List<Reasoning> records =
        Folders.list(folder).stream()
            .filter(
                file ->
                    file.toString().endsWith(".toml") && Files.isRegularFile(file, NOFOLLOW_LINKS))
            .flatMap(
                file ->
                    problems
                        .attempt(
                            () ->
                                Reasoning.of(
                                    TomlText.parse(
                                            TextFiles.source(
                                                file, environment.display(file), warnings))
                                        .toJson()))
                        .stream())
            .toList();
    problems.list().forEach(problem -> warnings.accept(problem.as(Diagnostic.Severity.WARNING)));
    return records;
  }

  void commitAll(String message) throws InterruptedException {
    var _ = new Worktree(branch, BRANCH).commit(message);
  }

  private String resolve(String revision) throws InterruptedException {
    ProcessResult found =
        code.run("rev-parse", "-q", "--verify", "--end-of-options", revision + "^{commit}");
    if (!found.succeeded()) {
      throw Diagnostic.error("there is no commit " + revision)
          .help("a record belongs to a commit; `git log` shows them")
          .usageError();
    }
    return found.stdout().strip();
  }

  private boolean has(String ref) throws InterruptedException {
    return code.run("show-ref", "-q", "--verify", ref).succeeded();
  }

  private boolean isMounted() {
    return Files.isRegularFile(branch.top().resolve(".git"));
  }

  private ProcessLock exclusively() {
    return ProcessLock.acquire(
        environment
            .directories()
            .state()
            .resolve("arf")
            .resolve(Sha256.hex(branch.top().toString()).substring(0, 32)));
  }

  private static RecordStore of(GitCheckout code, Environment environment) {
    return new RecordStore(
        code, new GitCheckout(code.git(), code.top().resolve(".arf")), environment);
  }
}
