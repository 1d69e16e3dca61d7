package dev.lok.git;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.process.ProcessResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/// Tells how git may have changed line endings, modes and links when it checked out a folder or
/// file.
///
/// Paths are relative to the folder. For a single file, the path is empty. Each git command runs at
/// first need, and its output is cached. Outside a repository, or without git, nothing counts as
/// changed.
public final class Checkout {
  private static final String EXECUTABLE = "100755";
  private static final String PLAIN = "100644";
  private static final String LINK = "120000";

  private final @Nullable Git git;
  private final Path place;
  private final Map<List<String>, Optional<String>> answers = new HashMap<>();
  private final Map<String, Map<String, String>> listings = new HashMap<>();

  public Checkout(@Nullable Git git, Path place) {
    this.git = git;
    this.place = place;
  }

  public Set<String> tracked() {
    return listing("--stage").keySet();
  }

  /// Whether the file is a link that `core.symlinks=false` wrote as the text of its target.
  public boolean isLinkAsText(String path) {
    return mode(path).equals(LINK) && setting("core.symlinks").equals("false");
  }

  /// Whether a file is meant to be executable, judging only by git's index and the disk.
  public boolean isExecutable(String path, boolean onDisk) {
    String mode = mode(path);
    boolean gitDisagrees = mode.equals(onDisk ? PLAIN : EXECUTABLE);
    return (gitDisagrees && ignoresModes()) ? !onDisk : onDisk;
  }

  /// Whether git may have caused the file's mode. A missing executable bit may come from someone
  /// else's commit.
  public boolean explainsMode(String path, boolean executable) {
    return ignoresModes() || (!executable && mode(path).equals(PLAIN));
  }

  /// Whether git may have converted a file's line endings, either here or when it was committed.
  public boolean mayConvert(String path) {
    String endings = listing("--eol").get(path);
    if (endings == null) {
      return convertsNewFiles();
    }
    // A checkout never removes carriage returns, so a person must have removed them.
    return !endings.contains("attr/-text") && !endings.matches("i/(crlf|mixed) +w/lf .*");
  }

  /// Whether git stores a tracked file with LF, and no attribute forces CRLF on every checkout.
  public boolean storesLineFeeds(String path) {
    String endings = listing("--eol").getOrDefault(path, "");
    return endings.startsWith("i/lf")
        && !endings.contains("attr/-text")
        && !endings.contains("eol=crlf");
  }

  /// Like [#storesLineFeeds], but also answers for a file that is not committed yet.
  public boolean wouldStoreLineFeeds(String path) {
    return tracked().contains(path) ? storesLineFeeds(path) : convertsNewFiles();
  }

  private boolean convertsNewFiles() {
    return Set.of("true", "input").contains(setting("core.autocrlf"));
  }

  private boolean ignoresModes() {
    return setting("core.fileMode").equals("false");
  }

  private String mode(String path) {
    return listing("--stage").getOrDefault(path, "").split(" ", 2)[0];
  }

  /// Returns a git setting. It is empty outside a repository, where global settings have not
  /// affected any file.
  private String setting(String key) {
    return list("--stage")
        .flatMap(_ -> ask(List.of("config", "--type=bool-or-str", "--get", key)))
        .orElse("")
        .strip();
  }

  private Map<String, String> listing(String option) {
    return listings.computeIfAbsent(
        option,
        _ -> {
          var entries = new HashMap<String, String>();
          boolean isFolder = Files.isDirectory(place);
          for (String line : list(option).orElse("").split("\0", -1)) {
            int tab = line.indexOf('\t');
            if (tab >= 0) {
              entries.put(isFolder ? line.substring(tab + 1) : "", line.substring(0, tab));
            }
          }
          return entries;
        });
  }

  private Optional<String> list(String option) {
    String within = Files.isDirectory(place) ? "." : String.valueOf(place.getFileName());
    return ask(List.of("--literal-pathspecs", "ls-files", "-z", option, "--", within));
  }

  private Optional<String> ask(List<String> question) {
    Git program = git;
    return program == null
        ? Optional.empty()
        : answers.computeIfAbsent(
            question,
            _ ->
                new Diagnostics()
                    .attempt(() -> run(program, question))
                    .filter(ProcessResult::succeeded)
                    .map(ProcessResult::stdout));
  }

  private ProcessResult run(Git program, List<String> question) {
    // An untrusted folder can be laid out as a repository whose config names a program to run.
    var arguments =
        new ArrayList<>(
            List.of("-c", "core.fsmonitor=false", "-c", "safe.bareRepository=explicit"));
    arguments.addAll(question);
    try {
      return program.local(
          Files.isDirectory(place) ? place : Objects.requireNonNull(place.getParent()),
          arguments,
          "");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }
}
