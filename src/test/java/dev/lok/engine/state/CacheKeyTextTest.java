package dev.lok.engine.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.config.BackendSettings;
import dev.lok.config.MergedArguments;
import dev.lok.consensus.NamedAnswer;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CacheKeyTextTest {
  @Test
  void aBackendIsSpeltAsInTheFirstRelease() {
    var program =
        new BackendSettings.Program(
            "m",
            new MergedArguments(List.of("npx"), List.of("-p", "x"), List.of(), null),
            Map.of("A", "1"),
            BackendSettings.PromptVia.STDIN,
            "",
            BackendSettings.Output.TEXT,
            "a.b",
            2);
    assertThat(CacheKeyText.of(program))
        .isEqualTo(
            "Program[command=m, arguments=Arguments[launcher=[npx], preset=[-p, x], extra=[],"
                + " model=null], env={A=1}, promptVia=STDIN, promptFlag=, output=TEXT,"
                + " answerPath=a.b, skipLines=2]");
    assertThat(CacheKeyText.of(new BackendSettings.Server(URI.create("http://localhost/v1"))))
        .isEqualTo("Server[url=http://localhost/v1]");
  }

  @Test
  void answersAreSpeltAsInTheFirstRelease() {
    assertThat(CacheKeyText.of(List.of(new NamedAnswer("a", "yes"), new NamedAnswer("b", "no"))))
        .isEqualTo("[Opinion[backend=a, text=yes], Opinion[backend=b, text=no]]");
  }
}
