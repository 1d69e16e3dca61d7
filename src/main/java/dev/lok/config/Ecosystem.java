package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.json.Json;
import dev.lok.toml.TableReader;
import java.util.List;

/// Projects that belong together, and what is known about them. A text that is not set is empty.
public record Ecosystem(
    String name, String description, List<String> knowledge, List<Member> projects) {

  /// One project of an ecosystem.
  public record Member(
      String name,
      String description,
      String path,
      String type,
      List<String> dependsOn,
      List<String> tags) {
    public Json toJson() {
      return Json.object()
          .with("name", name)
          .with("description", description)
          .with("path", path)
          .with("type", type)
          .with("depends_on", Json.strings(dependsOn))
          .with("tags", Json.strings(tags));
    }
  }

  public Json.Obj toJson() {
    return Json.object()
        .with("name", name)
        .with("description", description)
        .with("knowledge", Json.strings(knowledge))
        .with("projects", Json.array(projects, Member::toJson));
  }

  static Ecosystem read(String name, TableReader fields) {
    fields.expect(List.of("description", "knowledge", "projects"), Diagnostic.Severity.WARNING);
    return new Ecosystem(
        name,
        fields.string("description").orElse(""),
        fields.strings("knowledge").orElse(List.of()),
        List.copyOf(fields.named("projects", Ecosystem::member).values()));
  }

  private static Member member(String name, TableReader fields) {
    fields.expect(
        List.of("description", "path", "type", "depends_on", "tags"), Diagnostic.Severity.WARNING);
    return new Member(
        name,
        fields.string("description").orElse(""),
        fields.string("path").orElse(""),
        fields.string("type").orElse(""),
        fields.strings("depends_on").orElse(List.of()),
        fields.strings("tags").orElse(List.of()));
  }
}
