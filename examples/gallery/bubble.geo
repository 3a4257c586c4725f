// A bubble of radius 0.25 in a closed box.
// Make the mesh with: gmsh -2 bubble.geo && gzip -9nf bubble.msh
DefineConstant[far = 0.4, near = 0.13];
Point(1) = {0, 0, 0, far}; Point(2) = {1, 0, 0, far}; Point(3) = {1, 2, 0, far}; Point(4) = {0, 2, 0, far};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Point(5) = {0.5, 0.5, 0}; Point(6) = {0.75, 0.5, 0, near}; Point(7) = {0.25, 0.5, 0, near};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 6};
Curve Loop(1) = {1 : 4}; Curve Loop(2) = {5, 6};
Plane Surface(1) = {1, 2}; Plane Surface(2) = {2};

Physical Curve("ends") = {1, 3};
Physical Curve("sides") = {2, 4};
Physical Surface("liquid") = {1}; // these two names say which fluid is where
Physical Surface("gas") = {2};
Mesh.ElementOrder = 4; // curved edges
