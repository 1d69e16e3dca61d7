package dev.lok.web.skills;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.diagnostic.ExitCode;
import dev.lok.hub.HubEntry;
import dev.lok.hub.SelectedHubs;
import dev.lok.web.page.Address;
import dev.lok.web.page.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// Finds the skill that a request's `source` means. Only what a hub lists is ever fetched, so that
/// an address cannot make lok read some other folder or server.
final class ListedSkill {
  private ListedSkill() {}

  static Address address(HubEntry entry) {
    return Address.of("skills", "show")
        .with("source", entry.address())
        .with("hub", entry.hub())
        .with("path", entry.path());
  }

  /// Looks in the lists that a search has cached, and only then fetches them.
  static HubEntry find(Request request, SelectedHubs own) throws InterruptedException {
    String source = request.get("source");
    String name = source.substring(source.lastIndexOf('@') + 1);
    SelectedHubs hubs = own.orPublic(true);
    Optional<HubEntry> cached = among(hubs.read(name, true), request);
    if (cached.isPresent()) {
      return cached.get();
    }
    List<SelectedHubs.Reading> fresh = hubs.read(name, false);
    return among(fresh, request)
        .orElseThrow(
            () -> {
              var problems = new ArrayList<Diagnostic>();
              problems.add(
                  Diagnostic.error("no hub lists `" + source + "`")
                      .help(
                          "in a terminal, `lok skill show SOURCE` shows a skill from any source"));
              fresh.stream()
                  .flatMap(reading -> Stream.ofNullable(reading.problem()))
                  .forEach(problems::add);
              return new DiagnosticException(ExitCode.USAGE, problems);
            });
  }

  private static Optional<HubEntry> among(List<SelectedHubs.Reading> readings, Request request) {
    return readings.stream()
        .flatMap(reading -> reading.entries().stream())
        .filter(entry -> entry.address().equals(request.get("source")))
        .filter(entry -> request.find("path").map(entry.path()::equals).orElse(true))
        .findFirst();
  }
}
