package dev.lok.backend.cli;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.Readiness;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Usage;
import dev.lok.config.BackendKind;
import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.MessageText;
import dev.lok.process.ProcessResult;
import java.util.Map;
import java.util.function.UnaryOperator;

/// How one program reports its answer, its usage and its errors.
sealed interface OutputParser permits PlainOutputParser, JsonEventParser {

  static OutputParser of(BackendKind kind, BackendSettings.Program program) {
    return switch (kind) {
      case CLAUDE -> new ClaudeOutputParser();
      case CODEX -> new CodexOutputParser();
      case GEMINI -> new GeminiOutputParser();
      case OPENCODE -> new OpencodeOutputParser();
      case QWEN -> new QwenOutputParser();
      case COPILOT -> new CopilotOutputParser();
      case GROK, AIDER, CLI, OLLAMA, OPENAI, ANTHROPIC -> new PlainOutputParser(program);
    };
  }

  /// Reads a program that has exited.
  Reply read(ProcessResult done);

  /// The text that one line of output adds to the answer so far.
  String streamed(String line);

  /// Usage that the program reports in one of its preset's files.
  default Usage usageIn(UnaryOperator<String> files) {
    return Usage.NONE;
  }

  /// Reads the output of the preset's status command.
  default Readiness.State signedIn(ProcessResult done, Map<String, String> variables) {
    return done.succeeded() ? Readiness.State.READY : Readiness.State.BROKEN;
  }

  /// The failure of a program that said nothing better than its last words.
  static CallFailure exitFailure(ProcessResult done) {
    String said = MessageText.ending(done.stderr().isBlank() ? done.stdout() : done.stderr(), 6);
    String cause = "exit code " + done.exitCode() + (said.isEmpty() ? "" : ": " + said);
    return CallFailure.classify(null, cause.replaceAll("\u001b\\[[\\d;]*m", ""));
  }
}
