package dev.lok.cli;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.SafeWrites;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/// The flags that `run` and `runs resume` share.
final class WorkflowFlags {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      order = 1,
      description =
          "Write the result to a file. The words json, quiet and console choose those modes.")
  private @Nullable String output;

  @Option(
      names = "--answer",
      paramLabel = "STEP=VALUE",
      order = 10,
      description = "Answer an input step. May be repeated.")
  private List<String> answers = new ArrayList<>();

  @Mixin private final RunFlags run = new RunFlags();

  @Mixin private final EditFlags edits = new EditFlags();

  /// Applies the output mode, and checks the rest.
  RunReport report(Invocation invocation) {
    var byStep = new LinkedHashMap<String, String>();
    for (String answer : answers) {
      String[] halves = answer.split("=", 2);
      if (halves.length < 2) {
        throw Diagnostic.error("--answer needs the step's name")
            .help("write --answer STEP=" + answer)
            .refusal();
      }
      byStep.put(halves[0], halves[1]);
    }
    Path file = destination(invocation);
    return new RunReport(invocation, run, edits, byStep, file);
  }

  private @Nullable Path destination(Invocation invocation) {
    switch (output) {
      case null -> {}
      case "json" -> invocation.flags().json = true;
      case "quiet" -> invocation.quieten();
      case "console" -> {}
      default -> {
        Path file = invocation.environment().resolve(output);
        SafeWrites.requireWritable(file);
        return file;
      }
    }
    return null;
  }
}
