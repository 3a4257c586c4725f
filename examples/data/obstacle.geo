// A flume 8 m long with 0.4 m of water, and a pipe below the surface. Lengths are in metres.
//
// The mesh must have edges along the still water level, so water and air are two surfaces that
// share that line.
DefineConstant[ size = 0.25 ];
length = 8; depth = 0.4; headroom = 0.15;
x = 4; y = -0.22; radius = 0.08;

Point(1) = {0, -depth, 0, 1.5 * size};   Point(2) = {length, -depth, 0, 1.5 * size};
Point(3) = {0, 0, 0, 1.5 * size};        Point(4) = {length, 0, 0, 1.5 * size};
Point(5) = {0, headroom, 0, 1.5 * size}; Point(6) = {length, headroom, 0, 1.5 * size};
Point(7) = {x, 0, 0, size / 2};
Line(1) = {1, 2};                   // floor
Line(2) = {3, 7}; Line(3) = {7, 4}; // still water level
Line(4) = {5, 6};                   // top
Line(5) = {1, 3}; Line(6) = {3, 5}; // left wall, below and above the water
Line(7) = {2, 4}; Line(8) = {4, 6}; // right wall

Point(8) = {x, y, 0};
Point(9) = {x + radius, y, 0, size / 6};
Point(10) = {x - radius, y, 0, size / 6};
Circle(9) = {9, 8, 10}; Circle(10) = {10, 8, 9};

Curve Loop(1) = {1, 7, -3, -2, -5};
Curve Loop(2) = {9, 10};
Curve Loop(3) = {2, 3, 8, -4, -6};
Plane Surface(1) = {1, 2}; // the water, with the pipe as a hole
Plane Surface(2) = {3};    // the air

// These names take the boundary conditions.
Physical Curve("bottom") = {1};
Physical Curve("top") = {4};
Physical Curve("left") = {5, 6};
Physical Curve("right") = {7, 8};
Physical Curve("pipe") = {9, 10};
Physical Surface("fluids") = {1, 2};
