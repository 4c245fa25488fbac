package sepl;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the layers of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("sepl");

    /** Lowest first. A package may use those before it. */
    private static final List<String> LAYERS = List.of(
            "budget",
            "text",
            "smt",
            "document",
            "sl.syntax.ast",
            "sl.syntax.passes",
            "sl.syntax.print",
            "sl.syntax.parse",
            "sl.model",
            "sl.simplify",
            "sl.calculus",
            "sl.eval.arithmetic",
            "sl.eval.machine",
            "sl.eval.goals",
            "sl.eval.compile",
            "sl.eval",
            "sl.eval.explain",
            "sl.heap",
            "sl.heap.lowering",
            "sl.entail.summary",
            "sl.entail.lists",
            "sl.entail.lemmas",
            "sl.entail",
            "sl.entail.explain",
            "sl.refute",
            "sl.verify.infer",
            "sl.verify",
            "sl.prover",
            "sl.smtlib",
            "sl.shape.domain",
            "sl.shape.translate",
            "sl.shape.present",
            "sl.shape.analyse",
            "block",
            "ownership.syntax",
            "ownership.run",
            "ownership.shares",
            "ownership.horn",
            "ownership",
            "regions.syntax",
            "regions.run",
            "regions.types",
            "regions.verify",
            "regions",
            "restrict.syntax",
            "restrict.c",
            "restrict.run",
            "restrict.types",
            "restrict.locks",
            "restrict",
            "ufrl.syntax",
            "ufrl.meaning",
            "ufrl.run",
            "ufrl.verify",
            "ufrl",
            "render",
            "bridge",
            "workspace.script",
            "workspace.definitions",
            "workspace.exercises",
            "workspace.statements",
            "workspace.handlers",
            "workspace.editor",
            "workspace.session",
            "workspace.grading",
            "workspace");

    @Test
    void packagesUseOnlyLowerLayers() {
        assertThat(CLASSES).allMatch(type -> layer(type) >= 0);
        assertThat(CLASSES.stream()
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> layer(use.getTargetClass()) > layer(use.getOriginClass()))
                        .map(Dependency::getDescription))
                .isEmpty();
    }

    /** -1 for a class of a library. */
    private static int layer(JavaClass type) {
        return LAYERS.indexOf(type.getPackageName().replaceFirst("^sepl\\.", ""));
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("sepl.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void renderersKnowOnlyDocuments() {
        noClasses()
                .that()
                .resideInAnyPackage("sepl.render", "sepl.document")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("sepl.sl..", "sepl.smt", "sepl.text")
                .check(CLASSES);
    }

    @Test
    void noLogicKnowsAnother() {
        slices().matching("sepl.(sl|ownership|regions|restrict|ufrl)..")
                .should()
                .notDependOnEachOther()
                .check(CLASSES);
    }

    @Test
    void onlyOnePackageKnowsZ3() {
        noClasses()
                .that()
                .resideOutsideOfPackage("sepl.smt")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.microsoft.z3..")
                .check(CLASSES);
    }

    @Test
    void nothingPrints() {
        noClasses()
                .should()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .check(CLASSES);
    }
}
