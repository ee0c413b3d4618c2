package io.lowspan.formats;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lowspan.memory.MatrixView;
import io.lowspan.solver.Dataset;
import io.lowspan.solver.Loss;
import io.lowspan.solver.Model;
import io.lowspan.solver.Trainer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Words, missing values, and finding a model's columns again. */
class ColumnEncodingTest extends FileFixture {
  private static final String HOUSES =
      "id,Town,floor area,garden,price|a,Rye,10,TRUE,1|b,Ely,20,false,2|c,Rye,30,True,3|d,7,40,false,4|e,Ely,50,true,5";

  /** Passes an encoding through a model file. */
  private ColumnEncoding saved(Result trained) throws IOException {
    int width = trained.features().size();
    Dataset data = Dataset.of(MatrixView.of(new double[2 * width], 2, width), new double[] {0, 1});
    Model model = Trainer.builder(Loss.squared()).build().fit(data).model();
    trained.encoding().attachTo(model).save(folder.resolve("model"));
    return ColumnEncoding.of(Model.load(folder.resolve("model")));
  }

  @Test
  void wordsAreOneHotAndAnIdentifierIsNamedAndLeftOut() throws IOException {
    Result result = train(write(HOUSES));
    assertThat(result.features())
        .containsExactly("Town=7", "Town=Ely", "Town=Rye", "floor area", "garden");
    assertThat(result.values()).startsWith(0.0, 0.0, 1.0, 10.0, 1.0, 0.0, 1.0, 0.0, 20.0, 0.0);
    assertThat(result.notices())
        .singleElement()
        .asString()
        .contains("('id') looks like an identifier");
    assertThat(
            train(write(HOUSES), Dialect.detected(), options.withCategoricalColumns(List.of(0, 2)))
                .features())
        .contains("id=e", "floor area=50");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,Town,floor area,garden,price|z,Ely,7.5,true,9",
        "GARDEN;extra;Floor_Area;town|1;?;7,5;ELY",
        "z,Ely,7.5,true,",
        "z,Ely,7.5,true",
        "Ely,7.5,true"
      })
  void columnsAreFoundByNameOrElseByPosition(String lines) throws IOException {
    ColumnEncoding encoding = saved(train(write(HOUSES)));
    assertThat(apply(encoding, write(lines), options.withTargetColumns(List.of())).values())
        .isEqualTo(numbers(0, 1, 0, 7.5, 1));
  }

  @Test
  void aNewWordIsNoCategoryAndAnAbsentColumnIsNamed() throws IOException {
    ColumnEncoding encoding = saved(train(write(HOUSES)));
    Result result =
        apply(encoding, write("price,town,floor area,garden|8,Bath,1,0|9,7.0,2,0"), options);
    assertThat(result.values()).isEqualTo(numbers(0, 0, 0, 1, 0, 1, 0, 0, 2, 0));
    assertThat(result.targets()).containsExactly("8", "9");
    assertThat(result.notices()).singleElement().asString().contains("1, first 'Bath' in line 2");
    assertThatThrownBy(() -> apply(encoding, write("town,area,garden|Ely,1,0"), options))
        .hasMessageContaining("has no column 'floor area'");
    assertThatThrownBy(() -> apply(encoding, write("1 1:1"), options))
        .hasMessageContaining("text columns");
  }

  @Test
  void theTrainingMeanFillsGapsThenAndLater() throws IOException {
    Path file = write("a,b,y|1,x,1|NA,z,2|5,,3|-999,x,4|100,w,");
    Dialect dialect = Dialect.detected().withMissingWords(List.of("-999"));
    Result filled = train(file, dialect, options.withMissing(Missing.MEAN));
    assertThat(filled.features()).containsExactly("a", "b=", "b=x", "b=z");
    assertThat(filled.values()).isEqualTo(numbers(1, 0, 1, 0, 3, 0, 0, 1, 5, 1, 0, 0, 3, 0, 1, 0));
    Result dropped = train(file, dialect, options.withMissing(Missing.DROP));
    assertThat(dropped.values()).isEqualTo(numbers(1, 1));
    assertThat(dropped.notices()).singleElement().asString().contains("4, first at line 3");
    assertThat(apply(saved(filled), write("a,b|-999,?|50,x"), options).values())
        .isEqualTo(numbers(3, 1, 0, 0, 50, 0, 1, 0));
  }

  @Test
  void theMeanIsWeightedAndArraysMayHaveGapsToo() throws IOException {
    for (boolean fortran : new boolean[] {false, true}) {
      double gap = Double.NaN;
      double[] stored =
          fortran
              ? new double[] {1, 5, gap, 3, 1, 1, 0, 0, 0}
              : new double[] {1, 3, 0, 5, 1, 0, gap, 1, 0};
      Path file = write(ArrayFiles.npy("<f8", fortran, "3, 3", stored));
      assertThat(
              train(file, Dialect.detected(), options.withMissing(Missing.MEAN).withWeightColumn(1))
                  .values())
          .containsExactly(1.0, 5.0, 2.0);
    }
  }

  @Test
  void wordsMayFirstAppearAfterManyGaps() throws IOException {
    Result result =
        train(
            write("a,y|" + ",1|".repeat(30_000) + "x,2"),
            Dialect.detected(),
            options.withMissing(Missing.MEAN));
    assertThat(result.values()).startsWith(1.0, 0.0).endsWith(1.0, 0.0, 0.0, 1.0);
  }

  @Test
  void manyCategoriesAreSparseAndBlocksEqualTheWhole() throws IOException {
    Path path =
        write(
            "code,x,y|"
                + IntStream.range(0, 9000)
                    .mapToObj(i -> "c" + i % 300 + "," + (i + 1) + ",1|")
                    .collect(joining()));
    Result whole = train(path);
    List<Double> streamed = new ArrayList<>();
    List<Integer> sizes = new ArrayList<>();
    try (DataFile file = DataFile.open(path)) {
      file.readBlocks(
          saved(whole),
          options,
          block -> {
            assertThat(block.sparseFeatures().entries()).isEqualTo(2L * block.rows());
            sizes.add(block.rows());
            streamed.addAll(numbers(ArrayFiles.byRows(block)));
          });
    }
    assertThat(sizes).hasSizeGreaterThan(2);
    assertThat(streamed.equals(whole.values())).isTrue();
    assertThat(whole.values().get(301 + whole.features().indexOf("code=c1"))).isEqualTo(1);
  }
}
