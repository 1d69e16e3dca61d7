package dev.lok.backend.cli;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.Readiness;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Usage;
import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.MessageText;
import dev.lok.process.ProcessResult;
import java.util.Map;
import java.util.function.UnaryOperator;

/// Reads a program's answer, usage and errors from its output.
interface OutputParser {

  /// The parser that a table of `presets.toml` names. A new output format adds one line here.
  static OutputParser named(String name, BackendSettings.Program program) {
    return switch (name) {
      case "plain" -> new PlainOutputParser(program);
      case "claude" -> new ClaudeOutputParser();
      case "codex" -> new CodexOutputParser();
      case "gemini" -> new GeminiOutputParser();
      case "opencode" -> new OpencodeOutputParser();
      case "qwen" -> new QwenOutputParser();
      case "copilot" -> new CopilotOutputParser();
      case "pi" -> new PiOutputParser();
      case "agy" -> new AgyOutputParser();
      case "cursor-agent" -> new CursorOutputParser();
      default ->
          throw new IllegalArgumentException(
              "presets.toml names the parser `" + name + "`, which OutputParser.named lacks");
    };
  }

  /// Reads the whole output of a program that has exited.
  Reply read(ProcessResult done);

  /// The text that one line adds to the answer so far, for output that is not made of events.
  default String streamed(String line) {
    return "";
  }

  /// Usage that the program reports in one of its preset's files.
  default Usage usageIn(UnaryOperator<String> files) {
    return Usage.NONE;
  }

  /// Reads the output of the preset's status command.
  default Readiness.State signedIn(ProcessResult done, Map<String, String> variables) {
    return done.succeeded() ? Readiness.State.READY : Readiness.State.BROKEN;
  }

  /// The failure for a program that exited without a structured error. It quotes the last lines of
  /// the output.
  static CallFailure exitFailure(ProcessResult done) {
    String said = MessageText.ending(done.stderr().isBlank() ? done.stdout() : done.stderr(), 6);
    String cause = "exit code " + done.exitCode() + (said.isEmpty() ? "" : ": " + said);
    return CallFailure.classify(null, cause.replaceAll("\u001b\\[[\\d;]*m", ""));
  }
}
