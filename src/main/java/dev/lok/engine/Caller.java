package dev.lok.engine;

import dev.lok.backend.Failure;
import dev.lok.backend.Progress;
import dev.lok.backend.Reply;
import dev.lok.backend.Request;
import dev.lok.backend.Usage;
import dev.lok.diagnostic.Words;
import dev.lok.json.Json;
import dev.lok.json.JsonSchema;
import dev.lok.template.Template;
import dev.lok.workflow.Shape;
import dev.lok.workflow.Step;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/// Gets an answer of the right shape from one backend.
record Caller(Run run, Step step, Address at) {
  Answer ask(String backend, Request request, Shape shape) throws InterruptedException {
    Request full =
        shape.schema() == null ? request : withSchema(request, shape.format(), shape.schema());
    Answer answer = askTwice(backend, full, shape);
    for (int failures = 1;
        answer.fault() != null
            && Retry.waitsAfter(failures, answer.fault().in(backend), step, run, at);
        failures++) {
      answer = askTwice(backend, full, shape).after(answer);
    }
    return answer;
  }

  private static Request withSchema(Request request, Shape.Format format, JsonSchema schema) {
    Json.Obj values =
        Json.object()
            .with("prompt", request.prompt())
            .with("format", Words.keyword(format))
            .with("schema", schema.source());
    boolean isOneDocument = format == Shape.Format.JSON || format == Shape.Format.JSON_ARRAY;
    return new Request(
        Template.fill("engine/schema.txt", values),
        request.system(),
        request.model(),
        isOneDocument ? schema.source() : null,
        request.timeout());
  }

  /// An answer of the wrong shape is asked for once more, with what was wrong.
  private Answer askTwice(String backend, Request request, Shape shape)
      throws InterruptedException {
    Answer first = call(backend, request);
    if (!first.isGood()) {
      return first;
    }
    Shape.Reading reading = shape.read(first.text());
    if (!(reading instanceof Shape.Misfit(List<String> problems))) {
      return read(first, reading);
    }
    run.warn(
        at,
        backend
            + ": the answer does not fit ("
            + Words.glimpse(problems.getFirst(), 120)
            + "); asking once more");
    Json.Obj values =
        Json.object()
            .with("prompt", request.prompt())
            .with("answer", first.text())
            .with("format", Words.keyword(shape.format()).replace('_', ' '))
            .with("problems", Json.strings(problems));
    // The backend's own schema support did not help, and may be what spoiled the answer.
    Request again =
        request.withoutSchema().withPrompt(Template.fill("engine/correction.txt", values));
    Answer second = call(backend, again).after(first);
    return second.isGood() ? read(second, shape.read(second.text())) : second;
  }

  private static Answer read(Answer answer, Shape.Reading reading) {
    return switch (reading) {
      case Shape.Fit fit ->
          new Answer(answer.backend(), Status.OK, fit.text(), fit.data(), null, answer.usage());
      case Shape.Misfit misfit -> answer.failing(Fault.of(misfit, "answer"));
    };
  }

  private Answer call(String backend, Request request) throws InterruptedException {
    var relay = new Relay(backend);
    Answer answer;
    try {
      Reply reply = run.workspace().backends().ask(backend, request, relay);
      answer = new Answer(backend, Status.OK, reply.text(), null, null, reply.usage());
      answer = reply.failure() == null ? answer : answer.failing(Fault.of(reply.failure()));
    } catch (InterruptedException e) {
      // A call that was cut short may still be billed.
      end(Answer.cancelled(backend, new Usage(relay.attempts.get(), null, null, null)));
      throw e;
    }
    end(answer);
    return answer;
  }

  private void end(Answer answer) {
    run.keep(at, answer);
    run.emit(new Event.CallEnded(at, answer));
  }

  /// Turns a call's progress into events.
  private final class Relay implements Progress {
    private final String backend;
    private final AtomicInteger attempts = new AtomicInteger();

    Relay(String backend) {
      this.backend = backend;
    }

    @Override
    public void started() {
      attempts.incrementAndGet();
      run.emit(new Event.CallStarted(at, backend));
    }

    @Override
    public void text(String more) {
      run.emit(new Event.Streamed(at, backend, more));
    }

    @Override
    public void retrying(Failure failure, Duration wait) {
      run.warn(at, Retry.announcement(Fault.of(failure).in(backend), wait));
    }

    @Override
    public void detail(String line) {
      run.emit(
          new Event.Detail(at, backend + ": " + run.workspace().backends().secrets().mask(line)));
    }
  }
}
