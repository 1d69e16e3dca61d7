package dev.lok.backend.cli;

import dev.lok.backend.call.CallFailure;
import dev.lok.backend.call.Reply;
import dev.lok.backend.call.Usage;
import dev.lok.config.BackendSettings;
import dev.lok.diagnostic.MessageText;
import dev.lok.json.Json;
import dev.lok.json.JsonFinder;
import dev.lok.json.JsonPath;
import dev.lok.process.ProcessResult;
import java.util.List;

/// Reads the output of any program, as the config describes it with `output`, `answer` and
/// `skip_lines`.
record PlainOutputParser(BackendSettings.Program program) implements OutputParser {

  @Override
  public Reply read(ProcessResult done) {
    if (!done.succeeded()) {
      return Reply.failed(OutputParser.exitFailure(done));
    }
    String text = done.stdout();
    for (int skipped = 0; skipped < program.skipLines() && !text.isEmpty(); skipped++) {
      text = text.indexOf('\n') < 0 ? "" : text.substring(text.indexOf('\n') + 1);
    }
    if (program.output() == BackendSettings.Output.TEXT) {
      return new Reply(text, Usage.NONE, null);
    }
    List<Json> documents = JsonFinder.documents(text);
    for (Json document : documents.reversed()) {
      Json answer = JsonPath.select(document, program.answerPath());
      if (document.get("is_error").isTrue()) {
        return Reply.failed(
            CallFailure.classify(null, (answer.isNull() ? document : answer).display()));
      }
      if (!answer.isNull()) {
        return new Reply(answer.display(), Usage.NONE, null);
      }
    }
    return Reply.failed(
        CallFailure.fatal(
            "its output has no JSON with "
                + program.answerPath()
                + ": "
                + MessageText.glimpse(text, 300),
            "check `output` and `answer` in the backend's settings"));
  }

  @Override
  public String streamed(String line) {
    return program.output() == BackendSettings.Output.TEXT ? line : "";
  }
}
