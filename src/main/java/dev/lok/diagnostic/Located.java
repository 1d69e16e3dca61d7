package dev.lok.diagnostic;

import org.jspecify.annotations.Nullable;

/// A value with its position in a source file. A value from the command line has no position.
public record Located<T>(T value, @Nullable Span span) {}
