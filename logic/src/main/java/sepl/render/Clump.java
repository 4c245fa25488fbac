package sepl.render;

import java.util.ArrayList;
import java.util.List;

/** Nodes whose places are fixed relative to each other, with their contour: how far each level reaches to either side. */
final class Clump {
    /** A node with the left side of its box at {@code x}. */
    record Member(int node, int x, int level) {}

    final List<Member> members = new ArrayList<>();
    private final List<Integer> lefts = new ArrayList<>();
    private final List<Integer> rights = new ArrayList<>();

    int levels() {
        return lefts.size();
    }

    int left() {
        return lefts.stream().mapToInt(Integer::intValue).min().orElse(0);
    }

    int right() {
        return rights.stream().mapToInt(Integer::intValue).max().orElse(0);
    }

    int width() {
        return right() - left();
    }

    /** Widens the contour at a level that it has, or at the next one. */
    void cover(int level, int left, int right) {
        if (level == levels()) {
            lefts.add(left);
            rights.add(right);
        } else {
            lefts.set(level, Math.min(left, lefts.get(level)));
            rights.set(level, Math.max(right, rights.get(level)));
        }
    }

    /** Takes in the other's nodes, moved right and down. */
    void add(Clump other, int right, int down) {
        for (Member member : other.members) {
            members.add(new Member(member.node, member.x + right, member.level + down));
        }
        for (int level = 0; level < other.levels(); level++) {
            cover(level + down, other.lefts.get(level) + right, other.rights.get(level) + right);
        }
    }

    /** How far right the other must move to be clear of this one, by {@code apart} at every level. */
    int clearance(Clump other, int apart) {
        int shift = 0;
        for (int level = 0; level < Math.min(levels(), other.levels()); level++) {
            shift = Math.max(shift, rights.get(level) + apart - other.lefts.get(level));
        }
        return shift;
    }
}
