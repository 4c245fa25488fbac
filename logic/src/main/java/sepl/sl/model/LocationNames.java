package sepl.sl.model;

import java.util.Arrays;
import java.util.Collection;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names of locations. Those that the user did not name are l1, l2 and so on, missing every name in use. */
final class LocationNames {
    private static final int LONGEST_NUMBER = 9;

    private final @Nullable String[] given;

    /** For each location of {@link #given}, how many unnamed ones come before it. */
    private final int[] unnamedBefore;

    private final int unnamed;
    private final int[] takenNumbers;

    LocationNames(@Nullable String[] given, Collection<String> variables) {
        this.given = given;
        this.unnamedBefore = new int[given.length];
        IntStream.Builder taken = IntStream.builder();
        int count = 0;
        for (int i = 0; i < given.length; i++) {
            unnamedBefore[i] = count;
            String name = given[i];
            if (name == null) {
                count++;
            } else {
                taken.add(number(name));
            }
        }
        variables.forEach(variable -> taken.add(number(variable)));
        this.unnamed = count;
        int[] numbers = taken.build().toArray();
        Arrays.sort(numbers);
        int distinct = 0;
        for (int number : numbers) {
            if (number > 0 && (distinct == 0 || numbers[distinct - 1] != number)) {
                numbers[distinct++] = number;
            }
        }
        this.takenNumbers = Arrays.copyOf(numbers, distinct);
    }

    /** The number in a name such as l12, or 0. */
    private static int number(String name) {
        if (name.length() < 2 || name.length() > LONGEST_NUMBER + 1 || name.charAt(0) != 'l') {
            return 0;
        }
        int number = 0;
        for (int i = 1; i < name.length(); i++) {
            int digit = name.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return 0;
            }
            number = 10 * number + digit;
        }
        return number;
    }

    String of(int location) {
        String name = location < given.length ? given[location] : null;
        if (name != null) {
            return name;
        }
        int rank = 1 + (location < given.length ? unnamedBefore[location] : unnamed + location - given.length);
        int low = 0;
        int high = takenNumbers.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (takenNumbers[middle] - middle <= rank) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return "l" + (rank + low);
    }

    /** The names of the locations before this one stay as they are. */
    LocationNames with(int location, String name, Collection<String> variables) {
        @Nullable String[] all = new String[location + 1];
        Arrays.setAll(all, i -> i == location ? name : of(i));
        return new LocationNames(all, variables);
    }

    int find(String name, int locations) {
        for (int location = 0; location < locations; location++) {
            if (of(location).equals(name)) {
                return location;
            }
        }
        return -1;
    }
}
