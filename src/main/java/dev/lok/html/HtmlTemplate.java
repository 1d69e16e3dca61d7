package dev.lok.html;

import dev.lok.files.TextChunks;
import dev.lok.json.Json;
import io.pebbletemplates.pebble.PebbleEngine;
import io.pebbletemplates.pebble.loader.ClasspathLoader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Renders one of lok's own templates with Pebble, which escapes every value that it prints.
///
/// No other package names Pebble, so the library loads only when a page is rendered.
public final class HtmlTemplate {
  private static final PebbleEngine ENGINE = engine();

  private HtmlTemplate() {}

  /// Writes the page piece by piece, so that a long one is never held whole.
  ///
  /// @param name the template's path below `html`, such as `runs/list.html`
  public static void write(String name, Json variables, Writer page) throws IOException {
    ENGINE.getTemplate(name).evaluate(page, toMap(variables));
  }

  public static String render(String name, Json variables) {
    var page = new ChunkWriter();
    try {
      write(name, variables, page);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot render " + name, e);
    }
    return TextChunks.join(page.chunks);
  }

  private static PebbleEngine engine() {
    var loader = new ClasspathLoader(HtmlTemplate.class.getClassLoader());
    loader.setPrefix("dev/lok/html");
    return new PebbleEngine.Builder()
        .loader(loader)
        .extension(new TemplateFilters())
        .autoEscaping(true)
        .strictVariables(true)
        .defaultLocale(Locale.ROOT)
        // A browser drops the first line break in a `<pre>`, so the template must keep its own.
        .newLineTrimming(false)
        .build();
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
