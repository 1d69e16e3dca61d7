package dev.lok.run;

import dev.lok.diagnostic.ExitCode;
import java.util.List;

/// The result of an undo.
///
/// @param run the id of the run whose edits were taken back
/// @param files the restored files, relative to the project's root
public record UndoOutcome(ExitCode exitCode, String run, List<String> files) {}
