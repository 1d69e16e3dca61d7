package dev.lok.consensus;

/// How the answers of several backends become one output.
public enum Consensus {
  /// Every answer, under its backend's name.
  ALL,
  /// The first good answer. The other calls are cancelled.
  FIRST,
  /// One model merges the answers.
  SYNTHESIS,
  /// The answer that most backends gave.
  VOTE,
  /// The answer whose backends have the highest total `weight`.
  WEIGHTED_VOTE,
  /// The answer that the other models score highest.
  JUDGE,
  /// The smallest edit that passes the step's `verify`.
  VERIFIED,
  /// The problems that the backends report, checked against the code, merged and ranked.
  FINDINGS
}
