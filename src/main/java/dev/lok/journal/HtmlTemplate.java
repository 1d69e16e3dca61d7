package dev.lok.journal;

import dev.lok.files.Resources;
import dev.lok.files.TextChunks;
import dev.lok.json.Json;
import io.pebbletemplates.pebble.PebbleEngine;
import io.pebbletemplates.pebble.loader.StringLoader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Renders one of lok's own HTML templates with Pebble, which escapes every value that it prints.
///
/// No other class names Pebble, so the library loads only when a page is rendered.
final class HtmlTemplate {
  private HtmlTemplate() {}

  static String render(String resource, Json variables) {
    var page = new ChunkWriter();
    try {
      new PebbleEngine.Builder()
          .loader(new StringLoader())
          .autoEscaping(true)
          .strictVariables(true)
          // A browser drops the first line break in a `<pre>`, so the template must keep its own.
          .newLineTrimming(false)
          .cacheActive(false)
          .build()
          .getTemplate(Resources.text(resource).stripTrailing())
          .evaluate(page, toMap(variables));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot render " + resource, e);
    }
    return TextChunks.join(page.chunks);
  }

  private static Map<String, @Nullable Object> toMap(Json object) {
    var map = new HashMap<String, @Nullable Object>();
    object.fields().forEach((name, value) -> map.put(name, toJava(value)));
    return map;
  }

  private static @Nullable Object toJava(Json json) {
    return switch (json) {
      case Json.Str text -> text.value();
      case Json.Num number -> number.value();
      case Json.Bool flag -> flag.value();
      case Json.Arr array -> array.items().stream().map(HtmlTemplate::toJava).toList();
      case Json.Obj object -> toMap(object);
      case Json.Null _ -> null;
    };
  }

  /// Collects the page in pieces. A `StringWriter` would need up to three times the page's size.
  private static final class ChunkWriter extends Writer {
    private final List<String> chunks = new ArrayList<>();

    @Override
    public void write(String text) {
      chunks.add(text);
    }

    @Override
    public void write(char[] characters, int offset, int length) {
      chunks.add(new String(characters, offset, length));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
