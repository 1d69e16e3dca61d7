package dev.lok.backend.cli;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Usage;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import dev.lok.json.JsonText;
import dev.lok.process.ProcessResult;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/// The base for parsers of agent CLIs that print JSON events, perhaps after banner lines.
interface JsonEventParser extends OutputParser {

  /// Builds the reply from the events. The result is empty if they end before the answer does.
  Optional<Reply> reply(List<Json> events, ProcessResult done);

  /// The text that one event adds to the answer so far.
  String delta(Json event);

  @Override
  default Reply read(ProcessResult done) {
    List<Json> events =
        JsonFinder.documents(done.stdout()).stream()
            .flatMap(
                document ->
                    document instanceof Json.Arr(List<Json> items)
                        ? items.stream()
                        : Stream.of(document))
            .toList();
    Optional<Reply> reply = reply(events, done);
    if (reply.isPresent() && (done.succeeded() || reply.get().failure() != null)) {
      return reply.get();
    }
    if (!done.succeeded()) {
      return new Reply(
          "", reply.map(Reply::usage).orElse(Usage.NONE), OutputParser.exitFailure(done));
    }
    if (!events.isEmpty()) {
      return Reply.failed(CallFailure.unfinished());
    }
    String said = MessageText.ending(done.stdout() + "\n" + done.stderr(), 4);
    CallFailure failure =
        CallFailure.classify(
            null, "it printed no result" + (said.isEmpty() ? "" : ", only: " + said));
    return Reply.failed(
        failure.kind() == CallFailure.Kind.FATAL
            ? failure.withHelp(
                "update the CLI; if this is another program by the same name, set `kind = \"cli\"`")
            : failure);
  }

  @Override
  default String streamed(String line) {
    return line.startsWith("{") ? JsonText.parse(line).map(this::delta).orElse("") : "";
  }

  static String type(Json event) {
    return event.get("type").string();
  }

  static Optional<Json> last(List<Json> events, String type) {
    return events.reversed().stream().filter(event -> type(event).equals(type)).findFirst();
  }
}
