package dev.lok.config;

import dev.lok.diagnostic.MessageText;
import java.util.Optional;
import java.util.stream.Stream;

/// How lok talks to a backend.
public enum BackendKind {
  CLAUDE,
  CODEX,
  GEMINI,
  OPENCODE,
  QWEN,
  COPILOT,
  GROK,
  AIDER,
  OLLAMA,
  OPENAI,
  ANTHROPIC,
  /// Any other program.
  CLI;

  public boolean isHttp() {
    return this == OLLAMA || this == OPENAI || this == ANTHROPIC;
  }

  /// The preset that a backend of this name starts from.
  static Optional<BackendKind> named(String name) {
    return Stream.of(values())
        .filter(kind -> kind != CLI && MessageText.keyword(kind).equals(name))
        .findFirst();
  }
}
