package dev.lok.skill.compat;

import static java.util.stream.Collectors.joining;

import dev.lok.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Converts an entry of `[tool.poetry.dependencies]` to a PEP 508 requirement.
final class PoetryEntry {
  private static final Pattern CLAUSE =
      Pattern.compile(
          "(?<operator>\\^|===|[<>=!~]=|[<>=~])?v?"
              + "(?<version>(?<numbers>\\d{1,9}(\\.\\d{1,9}){0,5})[\\w.*+!-]*)");

  private record Bound(String operator, String version) {}

  private PoetryEntry() {}

  /// Returns empty if PEP 508 cannot express the entry, as with `1.0 || 2.0`.
  static Optional<String> requirement(String name, Json entry) {
    Optional<List<Bound>> versions =
        bounds(entry instanceof Json.Obj ? entry.get("version") : entry);
    Optional<List<Bound>> pythons = bounds(entry.get("python"));
    if (versions.isEmpty() || pythons.isEmpty() || !name.matches(PythonRequirement.NAME)) {
      return Optional.empty();
    }
    var markers = new ArrayList<String>();
    for (Bound bound : pythons.get()) {
      String variable =
          bound.version.matches("\\d+(\\.\\d+)?") ? "python_version" : "python_full_version";
      markers.add(variable + " " + bound.operator + " '" + bound.version + "'");
    }
    if (!entry.get("platform").isNull()) {
      markers.add("sys_platform == '" + entry.get("platform").string() + "'");
    }
    if (!entry.get("markers").isNull()) {
      markers.add("(" + entry.get("markers").string() + ")");
    }
    List<String> extras = entry.get("extras").texts();
    return Optional.of(
        name
            + (extras.isEmpty() ? "" : "[" + String.join(",", extras) + "]")
            + versions.get().stream()
                .map(each -> each.operator + each.version)
                .collect(joining(","))
            + (markers.isEmpty() ? "" : "; " + String.join(" and ", markers)));
  }

  private static Optional<List<Bound>> bounds(Json constraint) {
    if (!constraint.isNull() && !(constraint instanceof Json.Str)) {
      return Optional.empty();
    }
    var bounds = new ArrayList<Bound>();
    for (String text : constraint.string().replaceAll("([<>=~^])\\s+", "$1").split("[,\\s]+", -1)) {
      Matcher clause = CLAUSE.matcher(text);
      if (clause.matches()) {
        bounds.addAll(bounds(clause));
      } else if (!text.isEmpty() && !text.equals("*")) {
        return Optional.empty();
      }
    }
    return Optional.of(bounds);
  }

  private static List<Bound> bounds(Matcher clause) {
    String operator = clause.group("operator");
    String version = clause.group("version");
    if (operator == null || operator.equals("=")) {
      return List.of(new Bound("==", version));
    } else if (!operator.equals("^") && !operator.equals("~")) {
      return List.of(new Bound(operator, version));
    }
    // A caret fixes the version up to its first non-zero number, and a tilde fixes the first two
    // numbers.
    List<Long> numbers =
        Stream.of(clause.group("numbers").split("\\.")).map(Long::valueOf).toList();
    var limit = new StringBuilder();
    int last = 0;
    while (last < numbers.size() - 1
        && (operator.equals("^") ? numbers.get(last) == 0 : last < 1)) {
      limit.append(numbers.get(last++)).append('.');
    }
    limit.append(numbers.get(last) + 1);
    return List.of(new Bound(">=", version), new Bound("<", limit.toString()));
  }
}
