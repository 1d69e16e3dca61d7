package dev.lok.skill;

import static java.util.Comparator.comparing;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.diagnostic.SourceFile;
import dev.lok.files.Item;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.skill.content.Tree;
import dev.lok.skill.source.Snapshot;
import dev.lok.skill.spec.Names;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.Pin;
import dev.lok.toml.TomlText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/// A skill or workflow that a source holds.
///
/// @param path where it is in the source
/// @param troubles what was odd about its file
public record Offer(String name, String description, String path, List<Diagnostic> troubles) {
  /// Of a larger file, the start is enough to tell what it is.
  private static final int MOST_READ = TextFiles.MIB;

  private static final Pattern STEPS =
      Pattern.compile("(?m)^\\h*(\\[\\[\\h*steps\\h*]]|steps\\h*=|extends\\h*=\\h*[\"'])");

  /// Everything of this kind at any depth, by path. Two may well have one name.
  public static List<Offer> allIn(Snapshot snapshot, Pin.Kind kind, String under) {
    Tree tree = snapshot.tree();
    Tree.Spot start = snapshot.spot(under);
    boolean isFile = start.item() instanceof Item.File;
    if (isFile && kind == Pin.Kind.WORKFLOW) {
      return workflow(start).stream().toList();
    }
    List<Tree.Spot> folders = isFile ? List.of(snapshot.spot(under + "/..")) : tree.folders(start);
    return folders.stream()
        .flatMap(
            folder ->
                kind == Pin.Kind.SKILL
                    ? skill(snapshot, folder).stream()
                    : Tree.itemsOf(folder).entrySet().stream()
                        .flatMap(
                            entry ->
                                workflow(
                                    new Tree.Spot(
                                        Tree.join(folder.path(), entry.getKey()), entry.getValue()))
                                    .stream()))
        .sorted(comparing(Offer::path))
        .toList();
  }

  /// `shown` is how messages call the folder.
  static Optional<SkillFile> skillFile(Tree tree, Tree.Spot folder, String shown) {
    return SkillFile.among(Tree.itemsOf(folder).keySet())
        .flatMap(
            name ->
                tree.find(Tree.join(folder.path(), name))
                    .map(
                        spot ->
                            spot.item() instanceof Item.File file
                                ? SkillFile.read(
                                    file.bytes().apply(MOST_READ), Tree.join(shown, name))
                                : null));
  }

  /// The `SKILL.md` of a skill that the snapshot offers.
  public SkillFile file(Snapshot snapshot) {
    return skillFile(snapshot.tree(), snapshot.spot(path), path).orElseThrow();
  }

  Offer named(String other) {
    return new Offer(other, description, path, troubles);
  }

  /// The last part of its path.
  String folder() {
    return lastPart(path);
  }

  public Json toJson() {
    return Json.object()
        .with("name", name)
        .with("description", description)
        .with("path", path)
        .with("warnings", Json.strings(troubles.stream().map(Diagnostic::message).toList()));
  }

  private static Optional<Offer> skill(Snapshot snapshot, Tree.Spot folder) {
    String fallback = folder.path().isEmpty() ? snapshot.name() : lastPart(folder.path());
    return skillFile(snapshot.tree(), folder, folder.path())
        .map(
            file -> {
              var troubles = new ArrayList<>(file.troubles());
              if (troubles.isEmpty() && (file.name().isEmpty() || file.description().isEmpty())) {
                troubles.add(
                    Diagnostic.warning(
                        file.file().name()
                            + " has no "
                            + (file.name().isEmpty() ? "name" : "description")
                            + ", so agents may not load it"));
              }
              return new Offer(
                  file.name().isEmpty() ? fallback : file.name(),
                  file.summary(),
                  folder.path(),
                  troubles);
            });
  }

  private static Optional<Offer> workflow(Tree.Spot spot) {
    if (!spot.path().endsWith(".toml") || !(spot.item() instanceof Item.File file)) {
      return Optional.empty();
    }
    String text = TextFiles.decode(file.bytes().apply(16 * TextFiles.MIB), spot.path(), _ -> {});
    if (!STEPS.matcher(text).find()) {
      return Optional.empty();
    }
    var problems = new Diagnostics();
    Json table =
        problems
            .attempt(() -> TomlText.parse(new SourceFile(spot.path(), text)).toJson())
            .orElse(Json.NULL);
    // A workflow is run by its file's name, so the name has to be a plain one.
    String stem = lastPart(spot.path()).replaceFirst("\\.toml$", "");
    return Optional.of(
        new Offer(
            Names.folder(stem).equals(stem) ? stem : Names.slug(stem),
            table.get("description").string(),
            spot.path(),
            problems.list().stream()
                .limit(1)
                .map(problem -> problem.as(Diagnostic.Severity.WARNING))
                .toList()));
  }

  private static String lastPart(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
