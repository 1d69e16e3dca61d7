package dev.lok.hub;

import dev.lok.config.Hub;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.MessageText;
import dev.lok.hub.RepositoryProbe.Finding;
import dev.lok.json.Json;
import dev.lok.skill.spec.FolderNames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/// Filters out an organisation's repositories that contain no skill.
///
/// Each result is cached until the repository's next push. A repository that lok could not inspect
/// stays listed.
final class RepositoryFilter {
  private static final int MOST_NAMED = 5;

  private final Hub hub;
  private final Json earlier;
  private final Consumer<Diagnostic> warnings;
  private final Map<String, Json> findings = new LinkedHashMap<>();

  /// `earlier` is the result of [#findings] from the previous search.
  RepositoryFilter(Hub hub, Json earlier, Consumer<Diagnostic> warnings) {
    this.hub = hub;
    this.earlier = earlier;
    this.warnings = warnings;
  }

  Json findings() {
    return new Json.Obj(findings);
  }

  /// Filters the list. A repository that the query names is inspected first, and is never excluded
  /// by a cached result.
  List<Json> holding(List<Json> repositories, RepositoryProbe probe, String query)
      throws InterruptedException {
    var without = new HashSet<String>();
    var unknown = new LinkedHashMap<String, List<String>>();
    for (Json repository :
        repositories.stream()
            .filter(each -> !each.get("empty").isTrue() && !name(each).isEmpty())
            .sorted(Comparator.comparing(each -> !FolderNames.areAlike(name(each), query)))
            .toList()) {
      String name = name(repository);
      Optional<Finding> known =
          remembered(repository)
              .filter(old -> old != Finding.NO_SKILL || !FolderNames.areAlike(name, query));
      Finding finding = known.isPresent() ? known.get() : probe.look(repository);
      if (finding != Finding.FAILED) {
        findings.put(
            name,
            Json.object()
                .with("at", stamp(repository))
                .with("found", MessageText.keyword(finding)));
      }
      if (finding == Finding.NO_SKILL) {
        without.add(name);
      } else if (finding != Finding.SKILL) {
        String reason = finding == Finding.FAILED ? probe.failure() : "there are too many files";
        unknown.computeIfAbsent(reason, _ -> new ArrayList<>()).add(name);
      }
    }
    unknown.forEach(this::warn);
    return repositories.stream().filter(each -> !without.contains(name(each))).toList();
  }

  private Optional<Finding> remembered(Json repository) {
    Json old = earlier.get(name(repository));
    return Stream.of(Finding.values())
        .filter(finding -> MessageText.keyword(finding).equals(old.get("found").string()))
        .filter(_ -> !stamp(repository).isEmpty())
        .filter(_ -> stamp(repository).equals(old.get("at").string()))
        .findFirst();
  }

  private void warn(String reason, List<String> names) {
    List<String> quoted =
        names.stream().map(name -> "`" + MessageText.glimpse(name, 64) + "`").toList();
    warnings.accept(
        Diagnostic.warning(
                "hub `"
                    + hub.name()
                    + "` lists "
                    + MessageText.firstOf(quoted, MOST_NAMED)
                    + ", which may not contain a skill: "
                    + reason)
            .help("`lok skill add NAME --list` shows what one holds"));
  }

  /// Returns a value that changes with each push. GitHub has `pushed_at`, and Gitea only
  /// `updated_at`.
  private static String stamp(Json repository) {
    String time =
        repository.get(repository.get("pushed_at").isNull() ? "updated_at" : "pushed_at").string();
    return time.isEmpty() ? "" : time + " " + repository.get("default_branch").string();
  }

  private static String name(Json repository) {
    return repository.get("name").string();
  }
}
