package dev.lok.html;

import dev.lok.markdown.MarkdownHtml;
import io.pebbletemplates.pebble.extension.AbstractExtension;
import io.pebbletemplates.pebble.extension.Filter;
import io.pebbletemplates.pebble.extension.escaper.SafeString;
import io.pebbletemplates.pebble.template.EvaluationContext;
import io.pebbletemplates.pebble.template.PebbleTemplate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// The filters that lok adds to Pebble. `markdown` is the only way from a value to markup.
final class TemplateFilters extends AbstractExtension {
  @Override
  public Map<String, Filter> getFilters() {
    return Map.of("markdown", new TextFilter(text -> new SafeString(MarkdownHtml.render(text))));
  }

  private record TextFilter(Function<String, Object> convert) implements Filter {
    @Override
    public List<String> getArgumentNames() {
      return List.of();
    }

    @Override
    public Object apply(
        @Nullable Object input,
        Map<String, Object> arguments,
        PebbleTemplate template,
        EvaluationContext context,
        int line) {
      return convert.apply(Objects.toString(input, ""));
    }
  }
}
