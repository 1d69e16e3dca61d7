package dev.lok.skill;

import dev.lok.json.Json;
import dev.lok.skill.content.DiskItems;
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
import org.jspecify.annotations.Nullable;

/// A skill or workflow that the lock lists, or a skill that is in the store without being listed.
public record Holding(Pin.Kind kind, String name, Path place, @Nullable Pin pin) {
  static Holding of(Pin pin, Shelf shelf) {
    return new Holding(pin.kind(), pin.name(), shelf.placeOf(pin.kind(), pin.name()), pin);
  }

  public String folder() {
    return String.valueOf(place.getFileName());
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

  /// The paths of its files.
  public List<String> files() {
    return !isPresent()
        ? List.of()
        : Manifest.at(place).hashes().keySet().stream()
            .map(path -> path.isEmpty() ? folder() : path)
            .sorted()
            .toList();
  }

  /// The digest of what is installed; empty if nothing is.
  String digest() {
    return isPresent() ? Manifest.at(place).digest() : "";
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
