package sepl.restrict.locks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import sepl.block.Programs;
import sepl.restrict.locks.Heap.Cells;
import sepl.restrict.syntax.Expr;
import sepl.restrict.syntax.Parser;
import sepl.restrict.syntax.Syntax;

class CellMapTest {
    private static final Expr SITE = Parser.read(Programs.cursor("0", Syntax.LEXICON));

    private static List<Thing> things(int count) {
        List<Thing> things = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            things.add(new Thing(SITE, new Frame(null, null)));
        }
        return things;
    }

    private static Cells pointingTo(Thing thing) {
        return new Cells(Values.of(thing), null, null, false);
    }

    @Test
    void itAgreesWithAPlainMapAndTellsJustWhatHasChanged() {
        Programs.forSeeds(20, random -> {
            List<Thing> things = things(40);
            CellMap map = CellMap.empty();
            Map<Thing, Cells> plain = new HashMap<>();
            for (int round = 0; round < 30; round++) {
                CellMap earlier = map;
                Map<Thing, Cells> written = new HashMap<>();
                for (int step = random.nextInt(8); step > 0; step--) {
                    Thing thing = things.get(random.nextInt(things.size()));
                    if (random.nextInt(3) == 0) {
                        map = map.without(thing);
                        plain.remove(thing);
                        written.remove(thing);
                    } else {
                        Cells cells = pointingTo(things.get(random.nextInt(things.size())));
                        map = map.with(thing, cells);
                        plain.put(thing, cells);
                        written.put(thing, cells);
                    }
                }
                Map<Thing, Cells> all = new HashMap<>();
                map.forEach(all::put);
                assertThat(all).isEqualTo(plain).hasSize(map.size());
                for (Thing thing : things) {
                    assertThat(map.get(thing)).isEqualTo(plain.get(thing));
                }
                Map<Thing, Cells> changed = new HashMap<>();
                map.forEachNotIn(earlier, changed::put);
                assertThat(changed).isEqualTo(written);
            }
        });
    }
}
