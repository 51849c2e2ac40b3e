from drive_side import bench

__all__ = ["bench"]
