package dev.lok.backend;

import dev.lok.config.BackendSettings;
import dev.lok.config.Kind;
import dev.lok.diagnostic.Words;
import dev.lok.process.Completion;
import java.util.Map;
import java.util.function.UnaryOperator;

/// How one program reports its answer, its usage and its errors.
sealed interface Dialect permits PlainDialect, EventDialect {

  static Dialect of(Kind kind, BackendSettings.Program program) {
    return switch (kind) {
      case CLAUDE -> new ClaudeDialect();
      case CODEX -> new CodexDialect();
      case GEMINI -> new GeminiDialect();
      case OPENCODE -> new OpencodeDialect();
      case QWEN -> new QwenDialect();
      case COPILOT -> new CopilotDialect();
      case GROK, AIDER, CLI, OLLAMA, OPENAI, ANTHROPIC -> new PlainDialect(program);
    };
  }

  /// Reads a program that has exited.
  Reply read(Completion done);

  /// The text that one line of output adds to the answer so far.
  String streamed(String line);

  /// Usage that the program reports in one of its preset's files.
  default Usage usageIn(UnaryOperator<String> files) {
    return Usage.NONE;
  }

  /// Reads the output of the preset's status command.
  default Readiness.State signedIn(Completion done, Map<String, String> variables) {
    return done.succeeded() ? Readiness.State.READY : Readiness.State.BROKEN;
  }

  /// The failure of a program that said nothing better than its last words.
  static Failure exitFailure(Completion done) {
    String said = Words.ending(done.stderr().isBlank() ? done.stdout() : done.stderr(), 6);
    String cause = "exit code " + done.exitCode() + (said.isEmpty() ? "" : ": " + said);
    return Failure.classify(null, cause.replaceAll("\u001b\\[[\\d;]*m", ""));
  }
}
