package dev.lok.skill.source;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.files.SafeWrites;
import dev.lok.files.TextFiles;
import dev.lok.files.TreeEntry;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import dev.lok.process.Environment;
import dev.lok.process.OutputListener;
import dev.lok.process.ProcessResult;
import dev.lok.process.ProcessRunner;
import dev.lok.process.ProcessSpec;
import dev.lok.skill.content.Archives;
import dev.lok.skill.content.DiskTreeReader;
import dev.lok.skill.content.SourceTree;
import dev.lok.skill.content.UnpackLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// Fetches a package through the user's own npm, which knows their registries and tokens.
record Npm(Environment environment, ProcessRunner processes) {
  static final String PREFIX = "npm:";

  /// Matches a name with an optional version, range or tag. Git and file specs are rejected because
  /// they could run a script.
  private static final Pattern SPEC =
      Pattern.compile("npm:((?:@\\w[\\w.-]*/)?\\w[\\w.-]*)(?:@([\\w^~*<>=][\\w.^~*<>=|+ -]*))?");

  private static final Duration LIMIT = Duration.ofMinutes(5);

  /// Fetches the package. The snapshot's source has the exact version, and its ref has what was
  /// requested.
  Snapshot fetch(String address, @Nullable String ref) throws InterruptedException {
    Matcher spec = SPEC.matcher(address + (ref == null ? "" : "@" + ref));
    if (!spec.matches()) {
      throw Diagnostic.error("`" + address + "` is not an npm package")
          .help("write npm:NAME or npm:@scope/NAME, with @VERSION if you like")
          .usageError();
    }
    Path npm =
        environment
            .findProgram("npm")
            .orElseThrow(
                () -> Diagnostic.error("npm is not installed").help("install Node.js").failure());
    // Run in an empty folder, so that a cloned project's .npmrc has no effect.
    Path folder =
        environment.directories().temporary().resolve("lok-npm-" + SafeWrites.randomName());
    try {
      try {
        Files.createDirectory(folder);
        ProcessResult done =
            processes.run(
                new ProcessSpec(
                    npm,
                    List.of("pack", spec.group().substring(PREFIX.length()), "--ignore-scripts"),
                    folder,
                    environment.in(folder).variables(),
                    "",
                    LIMIT),
                OutputListener.NONE);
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
        return unpack(
            DiskTreeReader.read(packed, UnpackLimits.MOST_MIB * TextFiles.MIB), spec.group(1), ref);
      } finally {
        Folders.delete(folder);
      }
    } catch (IOException e) {
      throw Diagnostic.error("npm cannot fetch " + address + ": " + e.getMessage())
          .help("check the name with `npm view " + spec.group(1) + "`")
          .failure();
    }
  }

  /// Removes the version, so that `npm:kit@1.2.3` becomes `npm:kit`.
  static String withoutVersion(String source) {
    return source.startsWith(PREFIX) ? source.replaceFirst("(?<!:)@[^@/]*$", "") : source;
  }

  private static Snapshot unpack(byte[] bytes, String name, @Nullable String ref)
      throws IOException {
    TreeEntry top =
        Archives.open(bytes, name)
            .flatMap(tree -> tree.top().items().values().stream().findFirst())
            .orElse(null);
    if (!(top instanceof TreeEntry.Folder folder)
        || !(folder.items().get("package.json") instanceof TreeEntry.File manifest)) {
      throw new IOException("the result is not an npm package");
    }
    String version =
        JsonText.parse(TextFiles.decode(manifest.bytes().apply(TextFiles.MIB), name, _ -> {}))
            .orElse(Json.NULL)
            .get("version")
            .string();
    return new Snapshot(
        new SourceTree(folder),
        new LockedSource(
            PREFIX + name + (version.matches("\\d[\\w.+-]*") ? "@" + version : ""), ref, "", null),
        name.replaceFirst(".*/", ""));
  }
}
