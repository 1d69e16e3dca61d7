package dev.lok.diagnostic;

import org.jspecify.annotations.Nullable;

/// A value and the place where it was written. One from the command line has no place.
public record Located<T>(T value, @Nullable Span span) {}
