package dev.lok.workflow;

import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Spelling;
import dev.lok.files.Resources;
import dev.lok.process.Environment;
import dev.lok.toml.Node;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// Finds workflows: the project's, then the user's, then the built-in ones.
public final class Catalog {
  private static final String SUFFIX = ".toml";

  private final Environment environment;
  private final Path root;
  private final Map<Path, Source.Origin> folders = new LinkedHashMap<>();

  public Catalog(Environment environment, Path root) {
    this.environment = environment;
    this.root = root;
    Path configHome = environment.places().configHome();
    folders.put(root.resolve(".lok/workflows"), Source.Origin.PROJECT);
    folders.put(root.resolve(".llm-mux/workflows"), Source.Origin.PROJECT);
    folders.put(configHome.resolve("lok/workflows"), Source.Origin.USER);
    folders.put(configHome.resolve("llm-mux/workflows"), Source.Origin.USER);
  }

  /// The workflow that each name leads to, by name.
  public List<Source> all() {
    var files = new ArrayList<>(Resources.list("workflows"));
    for (Path folder : folders.keySet()) {
      files.addAll(List.of(requireNonNullElse(folder.toFile().list(), new String[0])));
    }
    return files.stream()
        .filter(file -> file.endsWith(SUFFIX) && !file.startsWith("."))
        .map(Catalog::withoutSuffix)
        .distinct()
        .sorted()
        .flatMap(name -> named(name).stream().limit(1))
        .toList();
  }

  /// Every workflow of this name. The first hides the others.
  public List<Source> named(String name) {
    var found = new ArrayList<Source>();
    if (name.contains("/") || name.contains("\0")) {
      return found;
    }
    folders.forEach(
        (folder, origin) -> {
          if (Files.isRegularFile(folder.resolve(name + SUFFIX))) {
            found.add(new Source(name, origin, folder.resolve(name + SUFFIX)));
          }
        });
    if (name.matches("[\\w-]+") && Resources.exists("workflows/" + name + SUFFIX)) {
      found.add(new Source(name, Source.Origin.BUILT_IN, null));
    }
    return found;
  }

  /// What a word on the command line means. A bare name is never a file that merely lies about.
  public Source find(String word) {
    List<Source> byPath = atPath(environment.resolve(word));
    List<Source> byName = named(withoutSuffix(word));
    return (isPath(word)
            ? Stream.of(byPath, byName)
            : Stream.of(byName, atPath(environment.resolve(word + SUFFIX))))
        .flatMap(List::stream)
        .findFirst()
        .orElseThrow(() -> notFound(word).refusal());
  }

  /// What `extends` or `workflow` means in `from`. Its own name means the workflow that it hides.
  Source find(Node.Text reference, Source from) {
    String word = reference.text();
    var found = new ArrayList<>(isPath(word) ? List.of() : named(word));
    if (from.file() != null && !word.contains("\0")) {
      List<Source> beside =
          atPath(
              from.file()
                  .resolveSibling(environment.places().expand(isPath(word) ? word : word + SUFFIX))
                  .normalize());
      found.addAll(from.origin() == Source.Origin.FILE ? 0 : found.size(), beside);
    }
    return found.stream()
        .filter(source -> !source.identity().equals(from.identity()))
        .findFirst()
        .or(() -> found.stream().findFirst())
        .orElseThrow(() -> notFound(word).at(reference.span()).refusal());
  }

  /// Whether this is a project's workflow that hides one of the user's or a built-in one.
  public boolean shadows(Source source) {
    return source.origin() == Source.Origin.PROJECT
        && named(source.name()).contains(source)
        && named(source.name()).stream().anyMatch(other -> other.origin() != Source.Origin.PROJECT);
  }

  private List<Source> atPath(Path file) {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      return List.of();
    }
    Source.Origin origin =
        folders.getOrDefault(
            file.getParent(), file.startsWith(root) ? Source.Origin.PROJECT : Source.Origin.FILE);
    return List.of(new Source(withoutSuffix(String.valueOf(file.getFileName())), origin, file));
  }

  private Diagnostic notFound(String word) {
    return isPath(word)
        ? Diagnostic.error("there is no workflow file " + word)
            .help("check the path; `lok workflow list` shows those that have a name")
        : Diagnostic.error("there is no workflow `" + word + "`")
            .help(Spelling.help(word, all().stream().map(Source::name).toList()));
  }

  private static boolean isPath(String word) {
    return word.contains("/") || word.endsWith(SUFFIX);
  }

  private static String withoutSuffix(String name) {
    return name.endsWith(SUFFIX) ? name.substring(0, name.length() - SUFFIX.length()) : name;
  }
}
