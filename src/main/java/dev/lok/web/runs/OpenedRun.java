package dev.lok.web.runs;

import dev.lok.journal.Journal;
import dev.lok.journal.RunEntry;
import dev.lok.journal.RunLog;
import dev.lok.journal.RunReader;
import dev.lok.json.Json;
import dev.lok.process.Environment;
import dev.lok.secret.Secrets;
import dev.lok.web.page.Address;
import dev.lok.web.page.Request;

/// The run that a request names, with its journal open.
record OpenedRun(RunReader reader, RunLog log, Environment environment) implements AutoCloseable {
  static OpenedRun of(Request request) {
    Environment environment = request.context().environment();
    Journal journal = request.journal();
    try {
      RunEntry run = journal.find(request.get("run"), request.context().projectRoot());
      return new OpenedRun(
          new RunReader(journal, run, Secrets.in(environment.variables())),
          new RunLog(run.id(), environment.directories()),
          environment);
    } catch (RuntimeException e) {
      journal.close();
      throw e;
    }
  }

  /// Returns a text that changes with the run, and each second while the run's time goes on.
  static String version(Request request) {
    try (var opened = of(request)) {
      RunEntry run = opened.run();
      return String.join(
          " ",
          run.status(),
          run.elapsed().toString(),
          opened.log.version(),
          run.isRunning() ? String.valueOf(opened.environment.clock().millis() / 1000) : "");
    }
  }

  RunEntry run() {
    return reader.run();
  }

  /// Returns the calls that are under way and the open questions. See [RunLog#activity].
  Json now() {
    return log.activity().mapText(reader.secrets()::redact);
  }

  Address address() {
    return Address.of("runs", run().id());
  }

  Address address(String view) {
    return Address.of("runs", run().id(), view);
  }

  @Override
  public void close() {
    reader.journal().close();
  }
}
