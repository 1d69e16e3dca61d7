package dev.lok.consensus;

/// What becomes of the answers when a step asks several backends.
public enum Consensus {
  /// Every answer, under its backend's name.
  ALL,
  /// The first good answer. The other calls are cancelled.
  FIRST,
  /// One model merges the answers.
  SYNTHESIS,
  /// The answer that most backends gave.
  VOTE,
  /// The answer with the most `weight` behind it.
  WEIGHTED_VOTE,
  /// The answer that the other models score highest.
  JUDGE,
  /// The smallest edit that passes the step's `verify`.
  VERIFIED,
  /// The problems that the backends report, checked against the code, merged and ranked.
  FINDINGS
}
