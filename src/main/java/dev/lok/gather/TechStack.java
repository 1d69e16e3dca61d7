package dev.lok.gather;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.lok.config.ProjectMarkers;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.TextFiles;
import dev.lok.git.GitFileLister;
import dev.lok.json.Json;
import dev.lok.toml.TomlText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// What a project is built with, according to `stack.toml` and the [ProjectMarkers].
///
/// @param notes what a reviewer should know about these frameworks and tools
public record TechStack(
    List<String> languages, List<String> frameworks, List<String> tools, List<String> notes) {
  private static final Json TABLES = TomlText.data("gather/stack.toml");
  private static final int MOST_MANIFESTS = 50;

  /// Detects the stack from the files under `place`, and those directly in the folders above it.
  static TechStack of(Path place, GitFileLister inventory) throws InterruptedException {
    List<Path> files =
        inventory.files(inventory.top()).stream()
            .filter(path -> !Exclusions.isGenerated(path))
            .map(inventory.top()::resolve)
            .filter(
                file ->
                    file.startsWith(place) || place.startsWith(requireNonNull(file.getParent())))
            .toList();
    Map<String, Long> counts =
        files.stream()
            .filter(file -> file.startsWith(place))
            .map(file -> languageOf(name(file)))
            .filter(language -> !language.isEmpty())
            .collect(groupingBy(language -> language, TreeMap::new, Collectors.counting()));
    long most = counts.values().stream().reduce(0L, Math::max);
    Set<String> names =
        files.stream()
            .flatMap(file -> Stream.of(name(file), name(requireNonNull(file.getParent()))))
            .collect(toSet());
    var manifests = new HashMap<String, String>();
    files.stream()
        .filter(file -> ProjectMarkers.isManifest(name(file)))
        .sorted(Comparator.comparingInt(Path::getNameCount))
        .limit(MOST_MANIFESTS)
        .forEach(file -> manifests.merge(name(file), read(file), String::concat));
    List<Json> frameworks = found("frameworks", names, manifests);
    List<Json> tools = found("tools", names, manifests);
    return new TechStack(
        counts.entrySet().stream()
            .filter(each -> each.getValue() * 20 >= most)
            .sorted(Comparator.comparingLong(each -> -each.getValue()))
            .map(Map.Entry::getKey)
            .toList(),
        field(frameworks, "name"),
        field(tools, "name"),
        field(Stream.concat(frameworks.stream(), tools.stream()).toList(), "note"));
  }

  static boolean isCode(String name) {
    return !languageOf(name).isEmpty();
  }

  static boolean isCodePath(String path) {
    return isCode(path.substring(path.lastIndexOf('/') + 1));
  }

  /// The stack as sentences for a prompt. The text is empty if nothing was detected.
  public String text() {
    return Stream.concat(
            Stream.of("languages", "frameworks", "tools")
                .filter(key -> !toJson().get(key).items().isEmpty())
                .map(
                    key ->
                        "The project's "
                            + key
                            + ": "
                            + String.join(", ", toJson().get(key).texts())
                            + "."),
            notes.stream())
        .collect(joining("\n"));
  }

  public Json.Obj toJson() {
    return Json.object()
        .with("languages", Json.strings(languages))
        .with("frameworks", Json.strings(frameworks))
        .with("tools", Json.strings(tools))
        .with("notes", Json.strings(notes));
  }

  private static List<Json> found(String kind, Set<String> names, Map<String, String> manifests) {
    return TABLES.get(kind).items().stream()
        .filter(
            row ->
                ProjectMarkers.ofTool(row.get("name").string()).stream().anyMatch(names::contains)
                    || isDependency(row, manifests))
        .toList();
  }

  private static boolean isDependency(Json row, Map<String, String> manifests) {
    String name = "(?i)(?<![\\w-])" + Pattern.quote(row.get("needs").string()) + "(?![\\w-])";
    return ProjectMarkers.manifestsOf(row.get("in").string()).stream()
        .anyMatch(
            manifest -> Pattern.compile(name).matcher(manifests.getOrDefault(manifest, "")).find());
  }

  private static String languageOf(String name) {
    return ProjectMarkers.languageOf(name)
        + (name.contains(".")
            ? TABLES.get("languages").get(name.substring(name.lastIndexOf('.') + 1)).string()
            : "");
  }

  private static List<String> field(List<Json> rows, String key) {
    return rows.stream()
        .map(row -> row.get(key).string())
        .filter(text -> !text.isEmpty())
        .distinct()
        .toList();
  }

  /// A manifest's text without comments and descriptions, which may mention an unused dependency.
  private static String read(Path manifest) {
    try {
      return Files.isRegularFile(manifest, NOFOLLOW_LINKS)
          ? TextFiles.read(manifest, "", 1, _ -> {})
              .replaceAll("(?m)^\\s*(#|//|\"?description).*", "")
          : "";
    } catch (DiagnosticException e) {
      return "";
    }
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }
}
