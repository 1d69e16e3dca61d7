package dev.lok.cli.ask;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.lok.cli.shared.CommandContext;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.TextFiles;
import dev.lok.process.ProcessResult;
import java.io.BufferedInputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/// Builds the prompt of `lok ask` from its arguments, its files and stdin.
record PromptInput(CommandContext context) {
  /// lok waits only this long for stdin's first byte, because agents often leave stdin open and
  /// never write to it.
  private static final Duration STDIN_WAIT = Duration.ofSeconds(3);

  String assemble(List<String> words, List<String> files, boolean noStdin)
      throws InterruptedException {
    boolean awaited = words.contains("-");
    if (awaited && noStdin) {
      throw Diagnostic.error("- reads stdin, so it cannot be used with --no-stdin")
          .help("keep one of them")
          .usageError();
    }
    var parts =
        new ArrayList<>(
            List.of(words.stream().filter(word -> !word.equals("-")).collect(joining(" "))));
    for (String file : files) {
      String text =
          TextFiles.read(
              context.environment().resolve(file),
              file,
              ProcessResult.MOST_OUTPUT_MIB,
              context.console()::report);
      // A single file with no question is the whole prompt. Otherwise each file gets a heading with
      // its name.
      parts.add(
          parts.getFirst().isBlank() && files.size() == 1 ? text : "=== " + file + " ===\n" + text);
    }
    if (awaited || (!noStdin && !context.streams().isTerminal().test(0))) {
      parts.add(stdin(awaited));
    }
    String prompt = parts.stream().filter(part -> !part.isBlank()).collect(joining("\n\n"));
    if (prompt.isEmpty()) {
      throw Diagnostic.error("there is nothing to ask")
          .help("write the question, as in lok ask \"What does this project do?\"")
          .usageError();
    }
    return prompt;
  }

  private String stdin(boolean awaited) throws InterruptedException {
    var in = new BufferedInputStream(context.streams().in());
    var firstByte = new CountDownLatch(1);
    var reading =
        new FutureTask<>(
            () -> {
              try {
                in.mark(1);
                var _ = in.read();
                in.reset();
              } finally {
                firstByte.countDown();
              }
              return TextFiles.read(
                  in, "stdin", ProcessResult.MOST_OUTPUT_MIB, context.console()::report);
            });
    // A read cannot be interrupted, so it gets a thread that lok can leave behind.
    Thread.ofPlatform().daemon().start(reading);
    if (!awaited && !firstByte.await(STDIN_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
      context
          .console()
          .report(
              Diagnostic.warning(
                      "nothing came on stdin within "
                          + STDIN_WAIT.toSeconds()
                          + " s, so lok goes on without it")
                  .help("pass - to wait for stdin, or --no-stdin to skip it"));
      return "";
    }
    try {
      return reading.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof DiagnosticException refusal) {
        throw refusal;
      }
      throw Diagnostic.error("cannot read stdin: " + requireNonNull(e.getCause()).getMessage())
          .help("pass --no-stdin")
          .usageError();
    }
  }
}
