package dev.lok.skill.compat;

import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.util.ArrayList;
import java.util.List;

/// Reads the runtime dependencies from a `package.json`.
final class PackageJson {
  private static final String NAME = "(@[\\w~-][\\w.~-]*/)?[\\w~-][\\w.~-]*";

  private PackageJson() {}

  static List<Dependency> read(String path, String text) {
    Json file = JsonText.parse(text).orElse(Json.NULL);
    if (!(file instanceof Json.Obj)) {
      return List.of(new Dependency.Unreadable(path, "it is not a valid JSON object"));
    }
    var found = new ArrayList<Dependency>();
    for (String key : List.of("dependencies", "peerDependencies")) {
      Json table = file.get(key);
      if (!table.isNull() && !(table instanceof Json.Obj)) {
        found.add(new Dependency.Unreadable(path, "`" + key + "` is not an object"));
      }
      for (String name : table.fields().keySet()) {
        boolean isOptional =
            key.equals("dependencies")
                ? !file.get("optionalDependencies").get(name).isNull()
                : file.get("peerDependenciesMeta").get(name).get("optional").isTrue();
        if (!name.matches(NAME)) {
          found.add(
              new Dependency.Unreadable(
                  path, "a key of `" + key + "` is not a valid package name"));
        } else if (!isOptional) {
          found.add(new Dependency.Node(path, name));
        }
      }
    }
    return found;
  }
}
