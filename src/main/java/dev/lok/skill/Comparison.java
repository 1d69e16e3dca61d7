package dev.lok.skill;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.json.Json;
import dev.lok.skill.content.Content;
import dev.lok.skill.content.Patch;
import dev.lok.skill.store.Pin;
import java.util.ArrayList;
import java.util.List;

/// How one skill has been edited here, and what an update would bring.
///
/// @param problems why one of the two could not be worked out
public record Comparison(Holding holding, Patch local, Patch incoming, List<Diagnostic> problems) {
  /// Leaves the sources alone if `offline`.
  public static List<Comparison> of(Library library, List<String> names, boolean offline)
      throws InterruptedException {
    library.requireLock();
    var comparisons = new ArrayList<Comparison>();
    for (Holding holding : library.named(names)) {
      if (holding.pin() != null) {
        comparisons.add(of(library, holding, holding.pin(), offline));
      }
    }
    return comparisons;
  }

  private static Comparison of(Library library, Holding holding, Pin pin, boolean offline)
      throws InterruptedException {
    var originals = new Originals(library);
    InstalledFiles installed = library.installed(holding);
    Patch local = Patch.NONE;
    try {
      if (holding.isPresent()
          && !installed.digest().equals(pin.upstream())
          && !library.isBehind(holding)) {
        local =
            Patch.between(
                originals.upstream(originals.ancestor(holding, pin)),
                installed.content(),
                holding.folder());
      }
      Content latest =
          offline || pin.origin() == null ? null : originals.latest(pin, pin.origin()).content();
      if (latest == null || latest.digest().equals(pin.upstream())) {
        return new Comparison(holding, local, Patch.NONE, List.of());
      }
      Content base =
          installed.digest().equals(pin.upstream()) ? installed.content() : originals.upstream(pin);
      return new Comparison(
          holding, local, Patch.between(base, latest, holding.folder()), List.of());
    } catch (DiagnosticException e) {
      return new Comparison(holding, local, Patch.NONE, e.diagnostics());
    }
  }

  public Json toJson() {
    return holding.toJson().with("local", local.toJson()).with("update", incoming.toJson());
  }
}
