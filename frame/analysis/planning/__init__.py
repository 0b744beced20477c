"""What is settled before solving: the request, the fineness of the mesh, the stations and the load sets."""
