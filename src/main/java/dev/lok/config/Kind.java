package dev.lok.config;

import dev.lok.diagnostic.Words;
import java.util.Optional;
import java.util.stream.Stream;

/// How lok talks to a backend.
public enum Kind {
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
  static Optional<Kind> named(String name) {
    return Stream.of(values())
        .filter(kind -> kind != CLI && Words.keyword(kind).equals(name))
        .findFirst();
  }
}
