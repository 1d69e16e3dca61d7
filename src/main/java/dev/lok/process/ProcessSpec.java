package dev.lok.process;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/// A program to run to its end. A zero timeout is no limit.
public record ProcessSpec(
    Path program,
    List<String> arguments,
    Path directory,
    Map<String, String> variables,
    String stdin,
    Duration timeout) {}
