// A periodic basin of area 2.92, with its water level at y = 1 and a block under water.
size = 0.3;
Point(1) = {0, 0, 0, size};
Point(2) = {2, 0, 0, size};
Point(3) = {2, 1, 0, size};
Point(4) = {2, 1.5, 0, size};
Point(5) = {0, 1.5, 0, size};
Point(6) = {0, 1, 0, size};
Point(7) = {0.8, 0.3, 0, size};
Point(8) = {1.2, 0.3, 0, size};
Point(9) = {1.2, 0.5, 0, size};
Point(10) = {0.8, 0.5, 0, size};
Point(11) = {5, 5, 0, size}; // in no surface

For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
For i In {0:3}
  Line(7 + i) = {7 + i, 7 + (i + 1) % 4};
EndFor
Line(11) = {6, 3};

Curve Loop(1) = {1, 2, -11, 6};
Curve Loop(2) = {7:10};
Curve Loop(3) = {-11, -5, -4, -3}; // clockwise
Plane Surface(1) = {1, 2};
Plane Surface(2) = {3};
Periodic Curve{2, 3} = {-6, -5} Translate{2, 0, 0};

Physical Point("far away") = {11};
Physical Curve("left wall", 2) = {5, 6};
Physical Curve("right", 3) = {2, 3};
Physical Curve("solid & <wet>", 4) = {-1, 7:10};
Physical Curve(50) = {7:10};
Physical Curve("interface", 60) = {11};
Physical Surface("water", 2) = {1};
Physical Surface("all", 3) = {1, 2};
