package dev.lok.engine;

import dev.lok.backend.Request;
import dev.lok.consensus.Opinion;
import dev.lok.diagnostic.Words;
import dev.lok.files.Sha256;
import dev.lok.json.Json;
import dev.lok.json.JsonSchema;
import dev.lok.json.JsonText;
import dev.lok.review.FindingsReader;
import dev.lok.review.Review;
import dev.lok.template.Template;
import dev.lok.workflow.Action;
import dev.lok.workflow.Shape;
import dev.lok.workflow.Step;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/// Gets an answer of the right shape from one backend.
record Caller(Run run, Step step, Address at) {
  Answer ask(String backend, Request request, Shape shape) throws InterruptedException {
    Request full =
        shape.schema() == null ? request : withSchema(request, shape.format(), shape.schema());
    var dialer = new Dialer(run, at, backend);
    Optional<CacheEntry> cache = cacheEntry(dialer, full, shape);
    Answer answer =
        askTwice(
            dialer,
            full,
            shape,
            cache.filter(_ -> run.terms().readsCache() && !run.replay().isForced(at)));
    for (int failures = 1;
        answer.fault() != null
            && answer.provenance() != Answer.Provenance.REUSED
            && Retry.waitsAfter(failures, answer.fault().in(backend), step, run, at);
        failures++) {
      answer = askTwice(dialer, full, shape, Optional.empty()).after(answer);
    }
    // If the files changed while the backend read them, the answer is about neither state.
    if (cache.isPresent()
        && answer.isGood()
        && answer.provenance() == Answer.Provenance.FRESH
        && !run.veil().secrets().isIn(answer.text())
        && cache.equals(cacheEntry(dialer, full, shape))) {
      cache.get().put(answer.text());
    }
    return answer;
  }

  /// The same order for the same place in the same run. With the cache, for the same answers.
  Random shuffler(List<Opinion> opinions) {
    return new Random(
        HexFormat.fromHexDigitsToLong(
            Sha256.hex(caches() ? CacheKeyText.of(opinions) : run.id() + at.label()), 0, 16));
  }

  private boolean caches() {
    return step.action() instanceof Action.Query query && query.caches();
  }

  private Optional<CacheEntry> cacheEntry(Dialer dialer, Request request, Shape shape)
      throws InterruptedException {
    return caches()
        ? CacheEntry.of(
            run.workspace(),
            dialer.backend(),
            Stream.concat(
                    dialer.question(request).stream(), Stream.of(shape.format().name(), at.turns()))
                .toList())
        : Optional.empty();
  }

  private static Request withSchema(Request request, Shape.Format format, JsonSchema schema) {
    Json.Obj values =
        Json.object()
            .with("prompt", request.prompt())
            .with("format", Words.keyword(format))
            .with("schema", schema.source());
    boolean isOneDocument = format == Shape.Format.JSON || format == Shape.Format.JSON_ARRAY;
    return request
        .withPrompt(Template.fill("engine/schema.txt", values))
        .withSchema(isOneDocument ? schema.source() : null);
  }

  /// An answer of the wrong shape is asked for once more, with what was wrong.
  private Answer askTwice(Dialer dialer, Request request, Shape shape, Optional<CacheEntry> cache)
      throws InterruptedException {
    Answer first = dialer.call(request, cache);
    if (!first.isGood()) {
      return first;
    }
    Shape.Reading reading = readingOf(first.text(), "", shape);
    if (!(reading instanceof Shape.Misfit(List<String> problems))) {
      return read(first, reading);
    }
    run.warn(
        at,
        dialer.backend()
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
        request.withSchema(null).withPrompt(Template.fill("engine/correction.txt", values));
    Answer second = dialer.call(again, Optional.empty()).after(first);
    Answer checked =
        second.isGood() ? read(second, readingOf(second.text(), first.text(), shape)) : second;
    if (second.isGood() && !checked.isGood()) {
      run.emit(new Event.Discarded(List.of(dialer.key(request), dialer.key(again))));
    }
    return checked;
  }

  /// A review may be spread over several documents, where other answers are only the likeliest.
  ///
  /// @param earlier the answer that this one corrects, or empty
  private Shape.Reading readingOf(String answer, String earlier, Shape shape) {
    if (!step.isReview() || !shape.equals(step.shape())) {
      return shape.read(answer);
    }
    FindingsReader.Result review = FindingsReader.read(answer);
    if (!review.problems().isEmpty()) {
      return new Shape.Misfit(review.problems().stream().limit(20).toList());
    }
    if (Review.schema().equals(shape.schema())) {
      Json whole = review.after(FindingsReader.read(earlier)).toJson();
      return new Shape.Fit(JsonText.compact(whole), whole);
    }
    // The step's own schema describes one document.
    Shape.Reading reading = shape.read(answer);
    return reading instanceof Shape.Fit fit
            && FindingsReader.read(fit.text()).findings().size() < review.findings().size()
        ? new Shape.Misfit(List.of("the findings must all be in one JSON document"))
        : reading;
  }

  private static Answer read(Answer answer, Shape.Reading reading) {
    return switch (reading) {
      case Shape.Fit fit ->
          new Answer(
              answer.backend(),
              Status.OK,
              fit.text(),
              fit.data(),
              null,
              answer.usage(),
              answer.provenance());
      case Shape.Misfit misfit -> answer.failing(Fault.of(misfit, "answer"));
    };
  }
}
