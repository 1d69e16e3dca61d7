package dev.lok.mcp;

import static java.util.stream.Collectors.joining;

import dev.lok.diagnostic.MessageText;
import dev.lok.diagnostic.TypoSuggester;
import dev.lok.json.Json;
import dev.lok.json.JsonText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/// Trims a result to the fields that an agent needs, and splits its one long field into pages.
///
/// @param offset where the page starts, in characters of a text or in items of a list
record ResultPager(long offset) {
  private static final int PAGE_CHARS = 16_000;
  private static final int ASIDE_CHARS = 3_000;
  private static final int ITEM_TEXT_CHARS = 1_500;
  private static final List<String> ATTEMPT_KEYS =
      List.of("step", "backend", "state", "winner", "files", "added", "removed", "changed_tests");

  static Json.Obj error(String message, String help) {
    return Json.object()
        .with("status", "error")
        .with("error", Json.object().with("message", message).with("help", help));
  }

  /// Returns a page of one step's output, or of the run's own result if `step` is empty.
  Json ofRun(Json run, String step) {
    List<Json> steps = run.get("steps").items();
    Json.Obj whole =
        new Json.Obj(run.fields())
            .with(
                "steps", Json.array(steps, each -> only(each, List.of("name", "status", "error"))))
            .with(
                "attempts", Json.array(attemptsIn(run).toList(), each -> only(each, ATTEMPT_KEYS)));
    String paged = step.isEmpty() && !run.get("findings").items().isEmpty() ? "findings" : "output";
    if (!step.isEmpty() && !steps.isEmpty()) {
      Optional<Json> named =
          steps.stream().filter(each -> each.get("name").string().equals(step)).findFirst();
      if (named.isEmpty()) {
        return error(
            "there is no step `" + MessageText.glimpse(step, 80) + "`",
            TypoSuggester.help(
                step, steps.stream().map(each -> each.get("name").string()).limit(50).toList()));
      }
      whole = whole.with("output", named.get().get("output"));
    }
    String status = run.get("status").string();
    if (status.equals("running")) {
      whole = whole.with("more", "call get_run with this run to wait for the result");
    } else if (!status.equals("ok") && !run.get("id").isNull()) {
      // The journal has one text for why a run failed or paused.
      whole =
          whole
              .with("resume", "lok runs resume " + run.get("id").string())
              .with(
                  "error",
                  status.equals("failed")
                      ? Json.object().with("message", run.get("error"))
                      : Json.NULL);
    }
    Json.Obj brief =
        of(
            whole,
            paged,
            List.of(
                "run",
                "progress",
                "more",
                "resume",
                "warnings",
                "unreviewed",
                "attempts",
                "steps",
                "usage"));
    return brief.get("next_offset").isNull()
        ? brief
        : brief.with("more", "call get_run with this run, and next_offset as offset");
  }

  /// Returns a page of what `lok runs diff` gives. A backend that worked at several steps has one
  /// diff for each, in order.
  Json ofDiff(Json result) {
    if (!result.get("error").isNull()) {
      return of(result, "diff", List.of());
    }
    List<Json> attempts = result.get("attempts").items();
    Json last = attempts.getLast();
    String output = last.get("verify").get("output").string();
    return of(
        new Json.Obj(result.fields())
            .with("attempts", Json.array(attempts, each -> only(each, ATTEMPT_KEYS)))
            .with("problem", last.get("error"))
            // A test run says at its end what failed.
            .with("test_output", output.substring(Math.max(0, output.length() - ITEM_TEXT_CHARS)))
            .with(
                "diff",
                attempts.stream().map(each -> each.get("diff").string()).collect(joining())),
        "diff",
        List.of("run", "attempts", "problem", "test_output"));
  }

  /// The journal lists a run's attempts at the top, and a run that has just ended under its steps.
  private static Stream<Json> attemptsIn(Json part) {
    return part.get("attempts").isNull()
        ? part.get("steps").items().stream().flatMap(ResultPager::attemptsIn)
        : part.get("attempts").items().stream();
  }

  Json ofList(Json result, String list, List<String> keys) {
    return of(
        new Json.Obj(result.fields())
            .with(list, Json.array(result.get(list).items(), item -> only(item, keys))),
        list,
        List.of("problems"));
  }

  /// Returns the status, any error and the fields named by `keys`, then a page of the field
  /// `paged`.
  Json.Obj of(Json result, String paged, List<String> keys) {
    Json.Obj brief = Json.object().with("status", result.get("status"));
    for (Map.Entry<String, Json> field :
        only(result, Stream.concat(Stream.of("error"), keys.stream()).toList())
            .fields()
            .entrySet()) {
      List<Json> all = field.getValue().items();
      List<Json> some = fitting(all, ASIDE_CHARS);
      brief =
          brief.with(
              field.getKey(), all.isEmpty() ? clipped(field.getValue()) : new Json.Arr(some));
      brief =
          some.size() < all.size()
              ? brief.with(field.getKey() + "_not_shown", all.size() - some.size())
              : brief;
    }
    return switch (result.get(paged)) {
      case Json.Str(String text) -> {
        int from = (int) Math.min(offset, text.length());
        int to = Math.min(text.length(), from + PAGE_CHARS);
        to -= to < text.length() && Character.isLowSurrogate(text.charAt(to)) ? 1 : 0;
        yield continued(brief.with(paged, text.substring(from, to)), to, text.length());
      }
      case Json.Arr(List<Json> items) -> {
        List<Json> page = fitting(items.stream().skip(offset).toList(), PAGE_CHARS);
        yield continued(brief.with(paged, new Json.Arr(page)), offset + page.size(), items.size());
      }
      default -> brief;
    };
  }

  private static Json.Obj continued(Json.Obj page, long next, int total) {
    return next >= total
        ? page
        : page.with("next_offset", next)
            .with("total", total)
            .with("more", "call again with next_offset as offset");
  }

  /// Returns the first items that fit into `room` characters, and always at least one.
  private static List<Json> fitting(List<Json> items, int room) {
    var taken = new ArrayList<Json>();
    for (Json item : items) {
      Json clipped = clipped(item);
      room -= JsonText.compact(clipped).length();
      if (room < 0 && !taken.isEmpty()) {
        break;
      }
      taken.add(clipped);
    }
    return taken;
  }

  private static Json clipped(Json value) {
    return value.mapText(
        text ->
            text.length() > ITEM_TEXT_CHARS ? MessageText.glimpse(text, ITEM_TEXT_CHARS) : text);
  }

  /// Returns the fields with these keys, without those that are null or an empty list.
  private static Json.Obj only(Json object, List<String> keys) {
    var fields = new LinkedHashMap<String, Json>();
    keys.forEach(key -> fields.put(key, object.get(key)));
    fields.values().removeIf(value -> value.isNull() || value.equals(new Json.Arr(List.of())));
    return new Json.Obj(fields);
  }
}
