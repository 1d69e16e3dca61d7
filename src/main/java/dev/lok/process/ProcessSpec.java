package dev.lok.process;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/// A program to run, with its arguments, environment and input. A zero timeout means no limit.
public record ProcessSpec(
    Path program,
    List<String> arguments,
    Path directory,
    Map<String, String> variables,
    String stdin,
    Duration timeout) {}
