package dev.lok.skill.source;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.files.Item;
import dev.lok.files.SafeWrites;
import dev.lok.files.TextFiles;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Command;
import dev.lok.process.Completion;
import dev.lok.process.Environment;
import dev.lok.process.Processes;
import dev.lok.process.Watcher;
import dev.lok.skill.content.Archives;
import dev.lok.skill.content.DiskItems;
import dev.lok.skill.content.Limits;
import dev.lok.skill.content.Tree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Gets a package through the user's own npm, which knows their registries and tokens.
record Npm(Environment environment, Processes processes) {
  static final String PREFIX = "npm:";

  /// A name, and then a version, a range or a tag. A git or file spec could run a script.
  private static final Pattern SPEC =
      Pattern.compile("npm:((?:@\\w[\\w.-]*/)?\\w[\\w.-]*)(?:@([\\w^~*<>=][\\w.^~*<>=|+ -]*))?");

  private static final Duration LIMIT = Duration.ofMinutes(5);

  /// The origin names the exact version, and its ref what was asked for.
  Snapshot fetch(String address, @Nullable String ref) throws InterruptedException {
    Matcher spec = SPEC.matcher(address + (ref == null ? "" : "@" + ref));
    if (!spec.matches()) {
      throw Diagnostic.error("`" + address + "` is not an npm package")
          .help("write npm:NAME or npm:@scope/NAME, with @VERSION if you like")
          .refusal();
    }
    Path npm =
        environment
            .findProgram("npm")
            .orElseThrow(
                () -> Diagnostic.error("npm is not installed").help("install Node.js").failure());
    // An empty folder, so that a cloned project's .npmrc has no say.
    Path folder = environment.places().temporary().resolve("lok-npm-" + SafeWrites.randomName());
    try {
      try {
        Files.createDirectory(folder);
        Completion done =
            processes.run(
                new Command(
                    npm,
                    List.of("pack", spec.group().substring(PREFIX.length()), "--ignore-scripts"),
                    folder,
                    environment.in(folder).variables(),
                    "",
                    LIMIT),
                Watcher.NONE);
        Path packed =
            Folders.list(folder).stream()
                .filter(file -> done.succeeded() && file.toString().endsWith(".tgz"))
                .findFirst()
                .orElseThrow(
                    () ->
                        new IOException(
                            done.stderr()
                                .lines()
                                .filter(line -> !line.matches("(?i)|npm (warn|notice).*"))
                                .limit(3)
                                .collect(joining("\n"))));
        return unpack(DiskItems.read(packed, Limits.MOST_MIB * TextFiles.MIB), spec.group(1), ref);
      } finally {
        Folders.delete(folder);
      }
    } catch (IOException e) {
      throw Diagnostic.error("npm cannot fetch " + address + ": " + e.getMessage())
          .help("check the name with `npm view " + spec.group(1) + "`")
          .failure();
    }
  }

  /// `npm:kit` of `npm:kit@1.2.3`
  static String withoutVersion(String source) {
    return source.startsWith(PREFIX) ? source.replaceFirst("(?<!:)@[^@/]*$", "") : source;
  }

  private static Snapshot unpack(byte[] bytes, String name, @Nullable String ref)
      throws IOException {
    Item top =
        Archives.open(bytes, name)
            .flatMap(tree -> tree.top().items().values().stream().findFirst())
            .orElse(null);
    if (!(top instanceof Item.Folder folder)
        || !(folder.items().get("package.json") instanceof Item.File manifest)) {
      throw new IOException("what it packed is no package");
    }
    String version =
        JsonText.parse(TextFiles.decode(manifest.bytes().apply(TextFiles.MIB), name, _ -> {}))
            .orElse(Json.NULL)
            .get("version")
            .string();
    return new Snapshot(
        new Tree(folder),
        new Origin(
            PREFIX + name + (version.matches("\\d[\\w.+-]*") ? "@" + version : ""), ref, "", null),
        name.replaceFirst(".*/", ""));
  }
}
