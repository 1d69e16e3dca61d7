package dev.lok.web.page;

import dev.lok.json.Json;
import java.util.List;

/// One page of a long list. A view shows a bounded number of rows, however many there are.
///
/// @param number the page, counted from 1
/// @param size the rows on a full page
/// @param total the rows of the whole list
public record Paging(int number, int size, int total) {
  /// Returns the page that the request asks for, or the last one if the list has become shorter.
  public static Paging of(Request request, int size, int total) {
    int last = Math.max(1, Math.ceilDiv(total, size));
    return new Paging(Math.min(request.number("page", 1), last), size, total);
  }

  public int offset() {
    return (number - 1) * size;
  }

  private int end() {
    return Math.min(total, offset() + size);
  }

  public <T> List<T> slice(List<T> all) {
    return all.subList(offset(), end());
  }

  /// Returns what the macro `pager` shows. `list` is the list's address, with its filters.
  public Json toJson(Address list) {
    return Json.object()
        .with("first", offset() + 1)
        .with("last", end())
        .with("total", total)
        .with("previous", number > 1 ? link(list, number - 1) : null)
        .with("next", end() < total ? link(list, number + 1) : null);
  }

  private static String link(Address list, int page) {
    return list.with("page", String.valueOf(page)).text();
  }
}
