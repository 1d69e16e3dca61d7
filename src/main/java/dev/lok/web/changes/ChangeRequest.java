package dev.lok.web.changes;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.web.page.Request;
import java.util.List;
import java.util.stream.Stream;

/// The change that a form asks for.
///
/// @param skills the names, or for an add the sources. An update with none means every skill.
/// @param cells the cells of the grid to switch, each as `AGENT/SKILL`
/// @param picks the skills chosen from sources that have several, each as `SOURCE/SKILL`, where
///   `SOURCE` is the source's index in `skills`
/// @param force whether an update replaces the user's edits
record ChangeRequest(
    Kind kind,
    boolean global,
    List<String> skills,
    List<String> agents,
    List<String> cells,
    List<String> picks,
    boolean force) {
  enum Kind {
    ADD,
    UPDATE,
    REMOVE,
    ENABLE,
    DISABLE,
    SWITCH
  }

  static ChangeRequest from(Request request) {
    var _ = request.get("change"); // No kind of change is the default.
    Kind kind = request.choice("change", Kind.values());
    var change =
        new ChangeRequest(
            kind,
            request.isGlobal(),
            values(request, "skill"),
            values(request, "agent"),
            values(request, "cell"),
            values(request, "pick"),
            request.find("force").isPresent());
    if (kind != Kind.UPDATE && (kind == Kind.SWITCH ? change.cells : change.skills).isEmpty()) {
      throw Diagnostic.error("no skill is chosen").help("choose one, and try again").usageError();
    }
    if ((kind == Kind.ENABLE || kind == Kind.DISABLE) && change.agents.isEmpty()) {
      throw Diagnostic.error("no agent is chosen").help("choose one, and try again").usageError();
    }
    return change;
  }

  String scope() {
    return global ? "global" : "project";
  }

  /// Returns the skills that are chosen from one source.
  List<String> picksOf(int source) {
    String prefix = source + "/";
    return picks.stream()
        .filter(pick -> pick.startsWith(prefix))
        .map(pick -> pick.substring(prefix.length()))
        .toList();
  }

  ChangeRequest picking(List<String> more) {
    List<String> all = Stream.concat(picks.stream(), more.stream()).distinct().toList();
    return new ChangeRequest(kind, global, skills, agents, cells, all, force);
  }

  private static List<String> values(Request request, String name) {
    return request.all(name).stream().filter(value -> !value.isBlank()).distinct().toList();
  }
}
