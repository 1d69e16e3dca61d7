package dev.lok.web.skills;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.files.TextFiles;
import dev.lok.files.TreeEntry;
import dev.lok.json.Json;
import dev.lok.skill.LibraryEntry;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.content.Litter;
import dev.lok.skill.spec.SkillFile;
import dev.lok.skill.store.LockEntry;
import dev.lok.web.page.Address;
import dev.lok.web.page.Paging;
import dev.lok.web.page.Request;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/// The list of a skill's files, and the one file of it that a request asks for.
///
/// @param address the skill's own address
record FileView(LibraryEntry entry, SkillFile definition, Address address) {
  private static final int MOST_LISTED = 300;
  private static final int MOST_KIB = 256;
  private static final int MOST_BYTES = MOST_KIB * 1024;

  Json toJson(Request request) {
    List<String> paths = entry.files();
    String main = String.valueOf(entry.mainFile().getFileName());
    String chosen = request.find("file").orElse(main);
    if (!chosen.equals(main) && !paths.contains(chosen)) {
      throw Diagnostic.error("`" + entry.name() + "` has no file " + chosen)
          .help(TypoSuggester.suggestion(chosen, paths).orElse("choose one from its list of files"))
          .usageError();
    }
    List<String> ordered =
        paths.stream().sorted(Comparator.comparing(path -> !path.equals(main))).toList();
    Paging paging = Paging.of(request, MOST_LISTED, paths.size());
    Address list = address.with("page", request.find("page").orElse(""));
    boolean asText = request.choice("as", List.of("markdown", "text")).equals("text");
    Address here = list.with("file", chosen);
    return Json.object()
        .with("count", paths.size())
        .with("paging", paging.toJson(address.with("file", chosen)))
        .with(
            "list",
            Json.array(
                paging.slice(ordered),
                path ->
                    Json.object()
                        .with("path", path)
                        .with("address", list.with("file", path.equals(main) ? "" : path).text())
                        .with("chosen", path.equals(chosen))))
        .with("path", chosen)
        .with("otherForm", (asText ? here : here.with("as", "text")).text())
        .withAll(content(chosen, chosen.equals(main), asText));
  }

  private Json content(String path, boolean isMain, boolean asText) {
    byte[] bytes = read(path).orElse(null);
    if (bytes == null) {
      return withheld("This is a link that leads to no file of the skill, so it is not followed.");
    } else if (TextFiles.isBinary(bytes)) {
      return withheld("This is a binary file.");
    } else if (bytes.length > MOST_BYTES) {
      return withheld(
          "This file is larger than " + MOST_KIB + " KiB. Open it in " + entry.place() + ".");
    }
    boolean isMarkdown = path.toLowerCase(Locale.ROOT).matches("(?s).*\\.(md|markdown)");
    String text = TextFiles.decode(bytes, path, _ -> {});
    if (!isMarkdown || asText) {
      return shown(isMarkdown ? "source" : "code", text, Json.NULL);
    }
    return isMain
        ? shown("markdown", definition.body(), definition.fields())
        : shown("markdown", text, Json.NULL);
  }

  /// The tree follows a link only as long as it stays inside the skill.
  private Optional<byte[]> read(String path) {
    if (entry.kind() == LockEntry.Kind.SUBAGENT) {
      return Optional.of(DiskTreeReader.read(entry.place(), MOST_BYTES + 1));
    }
    return DiskTreeReader.of(entry.place(), Litter::isEntry)
        .find(path)
        .flatMap(
            spot ->
                spot.item() instanceof TreeEntry.File file
                    ? Optional.of(file.bytes().apply(MOST_BYTES + 1))
                    : Optional.empty());
  }

  private static Json withheld(String reason) {
    return shown("withheld", reason, Json.NULL);
  }

  private static Json shown(String form, String text, Json frontmatter) {
    var facts = new ArrayList<Json>();
    // The heading has the name and the description already.
    frontmatter
        .fields()
        .forEach(
            (key, value) -> {
              if (!key.equals("name") && !key.equals("description")) {
                flatten(key, value, facts);
              }
            });
    return Json.object().with("form", form).with("text", text).with("facts", new Json.Arr(facts));
  }

  /// Adds one fact for each value, under a key such as `requires.bins`.
  private static void flatten(String key, Json value, List<Json> facts) {
    List<Json> items = value.items();
    if (value instanceof Json.Obj) {
      value.fields().forEach((name, inner) -> flatten(key + "." + name, inner, facts));
    } else if (items.stream()
        .anyMatch(item -> item instanceof Json.Obj || item instanceof Json.Arr)) {
      for (int i = 0; i < items.size(); i++) {
        flatten(key + "." + (i + 1), items.get(i), facts);
      }
    } else {
      String text =
          value instanceof Json.Arr
              ? String.join(", ", items.stream().map(Json::display).toList())
              : value.display();
      facts.add(Json.object().with("key", key).with("value", value.isNull() ? "" : text));
    }
  }
}
