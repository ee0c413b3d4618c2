package io.lowspan.templates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TemplateTest {
  @Test
  void loopsConditionsAndNestedMacros() throws IOException {
    assertThat(
            expand(
                "// #include x",
                "// #set last 3 - 1",
                "// #for i $last..-1",
                "// #if $i == 1 || $i > 5",
                "one",
                "// #else",
                "$twice(f($i, $P))",
                "// #end",
                "// #end"))
        .isEqualTo("f(2, F32) + f(2, F32).a\none\nf(0, F32) + f(0, F32).a\n");
  }

  @Test
  void mistakesStopTheBuild() {
    assertThatThrownBy(() -> expand("$missing")).hasMessageContaining("unknown name");
    assertThatThrownBy(() -> expand("// #for i 0..2")).hasMessageContaining("no #end");
    assertThatThrownBy(() -> expand("// #include x", "$twice(1,")).hasMessageContaining("one line");
  }

  private static String expand(String... lines) throws IOException {
    return new Template(Map.of("P", "F32"), _ -> List.of("// #define twice(a) a + a.a"))
        .expand(List.of(lines));
  }
}
