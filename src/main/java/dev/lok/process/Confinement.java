package dev.lok.process;

import java.nio.file.Path;
import java.util.List;

/// The files and folders that a program may write to. It may read everything.
///
/// @param writable real paths, with no link in them
public record Confinement(List<Path> writable) {}
