package dev.lok.run;

import dev.lok.engine.PreparedWorkflow;
import org.jspecify.annotations.Nullable;

/// What a dry run would do.
///
/// @param earlierRun the id of the run that would be resumed, or null for a new run
public record RunPreview(PreparedWorkflow prepared, @Nullable String earlierRun) {}
