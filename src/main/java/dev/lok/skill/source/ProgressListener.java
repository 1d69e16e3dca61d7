package dev.lok.skill.source;

import dev.lok.diagnostic.Diagnostic;

/// Hears what happens while skills are fetched and changed.
public interface ProgressListener {
  void warn(Diagnostic problem);

  /// Something that was done besides what was asked for.
  void note(String text);

  /// How far a transfer has come; empty when it begins.
  void progress(String source, String state);
}
