package dev.lok.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.process.Environment;
import dev.lok.process.OutputListener;
import dev.lok.process.ProcessResult;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ProcessSpec;
import dev.lok.secret.Secrets;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Runs the system's git, which knows the user's credentials, ssh config and `insteadOf` rules.
///
/// @param index the index file to use in place of the repository's own, or null
public record Git(Environment environment, ProcessRunner processes, @Nullable Path index) {
  /// With `--progress`, a git that is this quiet waits for something that will not come.
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private static final Pattern UNKNOWN_AUTHORITY =
      Pattern.compile("(?i)unable to access .*(certificate|server verification failed)");

  /// Set while lok runs in a hook. They would point git at the user's own repository.
  private static final List<String> OF_OUTER_REPOSITORY =
      List.of(
          "GIT_DIR",
          "GIT_WORK_TREE",
          "GIT_INDEX_FILE",
          "GIT_COMMON_DIR",
          "GIT_OBJECT_DIRECTORY",
          "GIT_ALTERNATE_OBJECT_DIRECTORIES",
          "GIT_NAMESPACE",
          "GIT_SHALLOW_FILE",
          "GIT_QUARANTINE_PATH",
          "GIT_PREFIX");

  public Git(Environment environment, ProcessRunner processes) {
    this(environment, processes, null);
  }

  /// Whether a repository's address, with any path in it already absolute, names no server.
  public static boolean isOnThisMachine(String address) {
    return address.startsWith("file://") || address.startsWith("/");
  }

  /// Runs git for work that needs no network, and that may be silent for long.
  public ProcessResult local(Path directory, List<String> arguments, String stdin)
      throws InterruptedException {
    return run(directory, arguments, stdin, OutputListener.NONE);
  }

  /// The address that the user's commits carry outside any repository; empty if none is set.
  public String authorEmail() throws InterruptedException {
    return local(environment.directories().temporary(), List.of("var", "GIT_AUTHOR_IDENT"), "")
        .stdout()
        .replaceAll("(?s)^[^<]*<?|>.*", "");
  }

  /// Runs git to talk to a server.
  ///
  /// @param progress hears how far it has come
  public ProcessResult run(Path directory, List<String> arguments, Consumer<String> progress)
      throws InterruptedException {
    ProcessResult done = transfer(directory, arguments, progress);
    String authorities = environment.variable("SSL_CERT_FILE").orElse(null);
    if (authorities == null
        || done.succeeded()
        || !UNKNOWN_AUTHORITY.matcher(done.stderr()).find()) {
      return done;
    }
    // Most builds of git ignore that variable. Git's own replaces the authorities that the user has
    // set up for git, so it is tried second.
    var variables = new HashMap<>(environment.variables());
    variables.put("GIT_SSL_CAINFO", environment.resolve(authorities).toString());
    return new Git(
            new Environment(environment.directory(), variables, environment.clock()),
            processes,
            index)
        .transfer(directory, arguments, progress);
  }

  private ProcessResult transfer(Path directory, List<String> arguments, Consumer<String> progress)
      throws InterruptedException {
    return run(
        directory,
        arguments,
        "",
        new OutputListener() {
          @Override
          public void stderr(byte[] bytes) {
            new String(bytes, UTF_8)
                .lines()
                .filter(line -> line.contains("%"))
                .reduce((_, last) -> last)
                .map(String::strip)
                .ifPresent(progress);
          }

          @Override
          public boolean givesUp(Duration silence) {
            return silence.compareTo(PATIENCE) > 0;
          }
        });
  }

  /// It gets no terminal, so it cannot ask for a password.
  ProcessResult run(Path directory, List<String> arguments, String stdin, OutputListener watcher)
      throws InterruptedException {
    var variables = new HashMap<>(environment.variables());
    OF_OUTER_REPOSITORY.forEach(variables::remove);
    if (index != null) {
      variables.put("GIT_INDEX_FILE", index.toString());
    }
    variables.putAll(
        Map.of("GIT_TERMINAL_PROMPT", "0", "GCM_INTERACTIVE", "never", "LANGUAGE", "en"));
    Path git =
        environment
            .findProgram("git")
            .orElseThrow(
                () ->
                    Diagnostic.error("git is not installed")
                        .help("install it, and put it on the PATH")
                        .failure());
    try {
      return processes.run(
          new ProcessSpec(git, arguments, directory, variables, stdin, Duration.ZERO), watcher);
    } catch (IOException e) {
      throw Diagnostic.error("cannot start git: " + e.getMessage()).help("check " + git).failure();
    }
  }

  /// Why a transfer failed, in git's words less its progress and its general advice.
  static DiagnosticException transferFailure(String headline, ProcessResult done) {
    String said =
        done.ending() == ProcessResult.Ending.GIVEN_UP
            ? "git was silent for " + PATIENCE.toSeconds() + " s, and may be waiting for a password"
            : done.stderr()
                .lines()
                .filter(
                    line ->
                        !line.isBlank()
                            && !line.matches(
                                ".*\\d%.*|(remote: )?(Enumerating|Total|Delta compression).*|Please make sure.*|and the repository.*|.*Could not read from remote.*"))
                .map(line -> line.strip().replaceFirst("^(fatal|error): ", ""))
                .limit(4)
                .collect(joining("\n"));
    boolean signIn =
        said.matches(
            "(?is).*(username|password|authenticat|permission denied|host key|not found|error: 40[13]).*");
    return Diagnostic.error(headline + ": " + Secrets.maskSettings(said))
        .help(
            signIn
                ? "check the address; if it is private, make `git ls-remote` work on it with no question, through a credential helper or an ssh agent"
                : "check the address and your network")
        .failure();
  }
}
