package dev.lok.config;

/// The protocol with which lok talks to a backend. Each [Preset] names one.
public enum BackendKind {
  /// lok starts a program and reads what it prints.
  CLI,
  /// lok starts a program and talks with it in the Agent Client Protocol.
  ACP,
  /// Ollama's own HTTP API.
  OLLAMA,
  /// OpenAI's chat completions API, which many other servers copy.
  OPENAI,
  /// Anthropic's messages API.
  ANTHROPIC;

  public boolean isHttp() {
    return this != CLI && this != ACP;
  }

  /// Whether the API is usually a paid service. Ollama usually runs on the user's machine.
  public boolean isHosted() {
    return this == OPENAI || this == ANTHROPIC;
  }
}
