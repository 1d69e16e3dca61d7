package dev.lok.skill;

import static java.util.Comparator.comparing;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Spelling;
import dev.lok.files.Item;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.material.Exclusions;
import dev.lok.skill.compat.Fitness;
import dev.lok.skill.compat.Machine;
import dev.lok.skill.content.DiskItems;
import dev.lok.skill.content.Litter;
import dev.lok.skill.content.Manifest;
import dev.lok.skill.content.Tree;
import dev.lok.skill.source.Origin;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.Pin;
import dev.lok.skill.store.Shelf;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// A skill or workflow that the lock lists, or a skill that is in the store without being listed.
public record Holding(Pin.Kind kind, String name, Path place, @Nullable Pin pin) {
  static Holding of(Pin pin, Shelf shelf) {
    return new Holding(pin.kind(), pin.name(), shelf.placeOf(pin.kind(), pin.name()), pin);
  }

  public String folder() {
    return String.valueOf(place.getFileName());
  }

  /// What its source calls it, which `--as` does not change.
  public String ownName() {
    String own = origin() == null ? "" : skillFile().map(SkillFile::name).orElse("");
    return own.isEmpty() ? name : own;
  }

  public @Nullable Origin origin() {
    return pin == null ? null : pin.origin();
  }

  public boolean isPresent() {
    return Files.exists(place);
  }

  /// The `SKILL.md`, unless there is none inside the skill's own folder.
  public Optional<SkillFile> skillFile() {
    if (kind != Pin.Kind.SKILL) {
      return Optional.empty();
    }
    Tree tree = DiskItems.of(place, _ -> false);
    return Offer.skillFile(tree, new Tree.Spot("", tree.top()), folder());
  }

  /// What a person edits: a skill's `SKILL.md`, however its name is cased, or the workflow itself.
  Path mainFile() {
    return kind == Pin.Kind.WORKFLOW
        ? place
        : place.resolve(SkillFile.among(Set.copyOf(files())).orElse(SkillFile.NAME));
  }

  /// The paths of its files, less any that are named like litter.
  public List<String> files() {
    return !isPresent()
        ? List.of()
        : Manifest.withoutLitter(place).hashes().keySet().stream()
            .map(path -> path.isEmpty() ? folder() : path)
            .sorted()
            .toList();
  }

  /// One of a skill's text files. No path or link leads out of its folder.
  public String text(String path) {
    int most = 16 * TextFiles.MIB;
    byte[] bytes =
        skillFile()
            .flatMap(_ -> DiskItems.of(place, _ -> false).find(path))
            .flatMap(
                spot ->
                    spot.item() instanceof Item.File file
                        ? Optional.of(file.bytes().apply(most + 1))
                        : Optional.empty())
            .orElseThrow(
                () ->
                    Diagnostic.error("the skill `" + name + "` has no file " + path)
                        .help(
                            Spelling.suggestion(path, files())
                                .orElse("`lok skill show " + name + "` lists its files"))
                        .refusal());
    if (bytes.length > most || TextFiles.isBinary(bytes)) {
      throw Diagnostic.error(path + " is binary, or larger than 16 MiB")
          .help("it is at " + place.resolve(path))
          .refusal();
    }
    return TextFiles.decode(bytes, path, _ -> {});
  }

  public Fitness fitness(Machine machine) {
    return skillFile().map(file -> machine.check(file, place)).orElse(new Fitness(List.of()));
  }

  /// For a prompt: the `SKILL.md`, and as many other text files as fit, less any with secrets.
  public String excerpt() {
    Tree tree = DiskItems.of(place, Litter::isEntry);
    var text = new StringBuilder();
    tree.regularFiles(new Tree.Spot("", tree.top())).files().entrySet().stream()
        .filter(
            file ->
                !TextFiles.isBinary(file.getValue().bytes())
                    && !Exclusions.isSecret(file.getKey())
                    && !Exclusions.holdsKey(file.getValue().text()))
        .sorted(comparing(file -> !file.getKey().equalsIgnoreCase(SkillFile.NAME)))
        .forEach(
            file ->
                text.append("=== ")
                    .append(file.getKey())
                    .append(" ===\n")
                    .append(
                        text.length() < 30
                                || text.length() + file.getValue().bytes().length < 80_000
                            ? file.getValue().text()
                            : "(too long to show)")
                    .append("\n\n"));
    return text.toString();
  }

  public Json.Obj toJson() {
    Origin origin = origin();
    return Json.object()
        .with("name", name)
        .with("location", place.toString())
        .with("source", origin == null ? null : origin.source())
        .with("ref", origin == null ? null : origin.ref())
        .with("path", origin == null ? null : origin.path())
        .with("commit", origin == null ? null : origin.commit())
        .with("sha256", pin == null ? null : pin.sha256());
  }
}
