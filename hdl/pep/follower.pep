# A robot with two wheels that follows a wall. 'side' is its distance from the wall, and 'front' that from what lies ahead.
num_ps = {
    H = {robot, steering, brake};
    structure = [robot [steering ]steering [brake ]brake ]robot;

    robot = {
        var = {left, right};
        # Both wheels start each step from the cruising speed.
        pr = {0 * left + 0 * right + 60 -> 1|left + 1|right};
    };

    steering = {
        var = {side};
        E = {sight};
        # It turns toward a distance of 20, for as long as the wall is in sight.
        pr = {(side - 20) * 0.5 [sight -> ] 1|left};
        pr = {(20 - side) * 0.5 [sight -> ] 1|right};
        var0 = (20);
        E0 = (80);
    };

    brake = {
        var = {front};
        E = {danger};
        # An obstacle that is nearer than 'danger' slows the left wheel three times as much as the right.
        pr = {4 * (front - 30) [danger -> ] 3|left + 1|right};
        var0 = (100);
        E0 = (30);
    };
}
